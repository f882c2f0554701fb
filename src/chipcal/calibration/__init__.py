"""Fit closed forms to finite element results, and judge them against such results."""
