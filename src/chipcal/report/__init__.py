"""Findings, and their plots, pictures and HTML pages. Nothing here computes a result."""
