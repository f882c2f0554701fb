"""The chip on its board: bent, heated or held."""
