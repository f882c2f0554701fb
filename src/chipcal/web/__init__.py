"""The calculator page. It formats what the Python models return and computes nothing itself."""
