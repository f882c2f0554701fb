"""Shape functions, and the matrices and forces that are integrated with them."""
