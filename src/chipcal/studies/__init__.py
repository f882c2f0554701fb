"""The published studies, regenerated and set beside their printed figures."""
