"""Blattau's dissertation (2004), chapters 5 to 8: bend tests, strengths and field cases."""
