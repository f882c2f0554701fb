"""Blattau's dissertation (2004), chapters 2 to 4: the spring model and its factors."""
