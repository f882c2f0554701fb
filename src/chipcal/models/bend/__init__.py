"""The bend test's FE as a flex model."""
