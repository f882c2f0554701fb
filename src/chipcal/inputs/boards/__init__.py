"""Read a whole board, its fixture and its gauges."""
