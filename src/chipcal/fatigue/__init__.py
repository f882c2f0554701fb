"""Solder fatigue under temperature cycles: lives, hysteresis loops and acceleration."""
