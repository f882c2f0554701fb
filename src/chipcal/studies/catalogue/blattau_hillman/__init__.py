"""Blattau and Hillman's Engelmaier model for chip resistors on SnAgCu."""
