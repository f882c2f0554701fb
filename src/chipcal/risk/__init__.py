"""Crack risk: from a bend to a probability, and from a bend test to a strength."""
