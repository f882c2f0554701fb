"""Solve, export and vary one case: sweeps and sensitivities."""
