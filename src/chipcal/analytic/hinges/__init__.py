"""The calibrated models, as tables of format 2 hold them: a chip on springs and hinges.

docs/calibrated-model.md gives every equation. The responses take floats or arrays.
"""
