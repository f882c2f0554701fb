"""The parts of a study's findings, under the path from which users' studies import them."""

from chipcal.report.findings import Column, Findings, Headline, Picture, Plot, Series, Table
from chipcal.report.verdicts import Factor

__all__ = ["Column", "Factor", "Findings", "Headline", "Picture", "Plot", "Series", "Table"]
