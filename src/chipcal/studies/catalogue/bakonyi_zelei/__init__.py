"""Bakonyi and Zelei's benchmark of standoff against life."""
