"""A whole board as a plate that bends and shears, after Reissner and Mindlin."""
