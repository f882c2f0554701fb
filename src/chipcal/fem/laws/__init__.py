"""Stress from strain. The constants come from `specimen`."""
