"""Hysteresis loops of a test and a field cycle, and their files."""
