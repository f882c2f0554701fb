"""A whole board as a Mindlin-Reissner plate, which bends and shears."""
