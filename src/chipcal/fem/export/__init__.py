"""Decks and mesh files for other programs, and what CalculiX makes of them."""
