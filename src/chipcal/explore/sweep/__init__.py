"""Grids and tables of cases, and their plots."""
