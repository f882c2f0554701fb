"""A published factor beside ours: its verdict, and the words for it wherever it is shown."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

# Two values of a factor this close count as the same.
AGREEMENT = 0.05
# A form whose best constants leave a larger RMS error than this has no right constants.
MISFIT = 0.10
VERDICTS = {
    "confirmed": f"Our whole range, scatter included, is within {100 * AGREEMENT:g} % of the "
    "published value, give or take the mesh's error.",
    "differs": f"The published value lies outside our range by more than {100 * AGREEMENT:g} % of "
    "itself, plus the mesh's error and the scatter.",
    "inconclusive": "Neither of those holds. The answer turns on something that the paper does "
    "not state, or on the scatter.",
    "depends on the mesh": f"The mesh alone moves our value by over {100 * AGREEMENT:g} %, and "
    "the published value is within reach of it.",
    "the form does not fit": f"Even the best constants leave the equation over {100 * MISFIT:g} % "
    "RMS from FE, so no value is right.",
}
_COSTS = {"stress": "stress", "allowable_strain": "allowable strain", "life": "life"}


@dataclass(frozen=True)
class Factor:
    """A published calibration factor beside ours. The uncertainties are absolute, and kept apart.

    `mesh_error` is what the discretisation leaves open; `scatter` is the half-width of a fit's
    95 % interval, or half the spread over the cases. `span` is our least and greatest value over
    plausible values of the inputs that the paper leaves `unstated`. `misfit` is the RMS error of
    the `equation` with its best constants. `cost` has the least and greatest relative change in
    each prediction from using our value or, where no value fits, `better_form`.
    """

    name: str
    published: float
    value: float
    mesh_error: float
    scatter: float = 0.0
    basis: str = ""
    meaning: str = ""
    equation: str = ""
    span: Sequence[float] | None = None
    unstated: str = ""
    misfit: float | None = None
    better_form: str = ""
    cost: Mapping[str, Sequence[float]] = field(default_factory=dict)

    @property
    def fits(self) -> bool:
        return self.misfit is None or self.misfit <= MISFIT

    @property
    def verdict(self) -> str:
        """One of `VERDICTS`."""
        if not self.fits:
            return "the form does not fit"
        values = [self.value, *(self.span or ())]
        below = self.published - (min(values) - self.scatter)
        above = max(values) + self.scatter - self.published
        band = AGREEMENT * abs(self.published)
        if -min(below, above) > band + self.mesh_error:
            return "differs"
        if self.mesh_error > band:
            return "depends on the mesh"
        return "confirmed" if max(below, above) <= band + self.mesh_error else "inconclusive"


def factor_words(factor: Factor) -> dict[str, str]:
    """Return the texts that the report and the terminal both show.

    >>> found = factor_words(Factor("k", 9, 9.2345, 0.012, span=(9.1, 9.3)))
    >>> found["ours"], found["range"], found["verdict"]
    ('9.23', '9.1 to 9.3', 'confirmed')
    """
    numbers = dict.fromkeys(("ours", "range", "mesh", "scatter"), "")
    if factor.fits:
        numbers |= {
            "ours": f"{factor.value:.3g}",
            "range": " to ".join(f"{end:.3g}" for end in factor.span or ()),
            "mesh": _margin(factor.mesh_error),
            "scatter": _margin(factor.scatter),
        }
    else:
        numbers["ours"] = "none fits"
    costs = (f"{_COSTS.get(name, name)} {changes(ends)}" for name, ends in factor.cost.items())
    return {
        "factor": factor.meaning or factor.name,
        "published": f"{factor.published:g}",
        **numbers,
        "verdict": factor.verdict,
        "cost": "; ".join(costs),
    }


def _margin(size: float) -> str:
    return f"{float(f'{size:.1g}'):g}" if 0 < size < math.inf else ""


def percent(share: float) -> str:
    """Return a share as text, such as "32 %"."""
    return f"{100 * share:.0f} %"


def from_to(values: Sequence[float], form: str = ".2f") -> str:
    """Return the least and the greatest, such as "1.20 to 1.50"."""
    return f"{min(values):{form}} to {max(values):{form}}"


def changes(ratios: Sequence[float]) -> str:
    """Return the span of some relative changes.

    >>> changes([0.121, -0.002]), changes([-0.3])
    ('0 to +12 %', '-30 %')
    """
    ends = dict.fromkeys(round(100 * end) for end in (min(ratios), max(ratios)))
    return " to ".join(f"{end:+d}" if end else "0" for end in ends) + " %"
