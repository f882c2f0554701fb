"""Closed forms by name, with the calibration tables that ship and those that users bring."""
