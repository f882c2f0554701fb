"""A calibrated model's constants, and the terms that they make of a specimen's groups."""

from collections.abc import Mapping

import numpy as np

from chipcal.analytic.springs import Number

Terms = Mapping[str, Number]


class Constants:
    """A coefficient for each term, named like it, and exponents, named "term^group"."""

    def __init__(self, values: Mapping[str, float]) -> None:
        parts = {name: name.partition("^")[::2] for name in values}
        self._terms = [term for term, group in parts.values() if not group]
        self._groups = list(dict.fromkeys(group for _, group in parts.values() if group))
        self._coefficients = np.array([values[term] for term in self._terms])
        self._exponents = np.zeros((len(self._groups), len(self._terms)))
        for name, (term, group) in parts.items():
            if group:
                self._exponents[self._groups.index(group), self._terms.index(term)] = values[name]

    def terms(self, groups: Mapping[str, Number]) -> Terms:
        """Return each term: its coefficient times its groups, each raised to its exponent."""
        logs = np.log([groups[name] for name in self._groups]).T
        values = (self._coefficients * np.exp(logs @ self._exponents)).T
        return dict(zip(self._terms, values.tolist() if values.ndim == 1 else values, strict=True))
