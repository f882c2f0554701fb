"""A whole board under a fixture: the strain and the crack risk of each chip on it."""
