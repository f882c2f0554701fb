"""The parts of a study's findings, under the path from which users' studies import them."""

from chipcal.report.findings import Column, Factor, Findings, Picture, Plot, Series, Table

__all__ = ["Column", "Factor", "Findings", "Picture", "Plot", "Series", "Table"]
