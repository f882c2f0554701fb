"""Clech (2005): acceleration factors from a one-dimensional creeping joint."""
