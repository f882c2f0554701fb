"""Bodies with their supports and loads, and the measures taken from them."""
