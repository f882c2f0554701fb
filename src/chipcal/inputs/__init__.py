"""Readers for what users bring: text, quantities, case files and tables."""
