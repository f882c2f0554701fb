"""Finite elements: elements, laws, solvers, models and export."""
