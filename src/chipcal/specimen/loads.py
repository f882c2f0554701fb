"""The load on the board, and conversions between the ways of stating a bend."""

import math
from dataclasses import dataclass
from typing import NamedTuple, Self

from chipcal.specimen.errors import refuse, require_choice, require_length, require_within

BENDS = ("strain", "curvature", "moment", "deflection")
LOAD_KINDS = (*BENDS, "delta_t")
# What a bend has besides its strain along the chip.
OTHER_STRAINS = ("cross_strain", "shear_strain")
MAX_STRAIN = 0.1
STRAIN_SLIP = 'This looks like a unit slip: write it like 0.002, "2000 microstrain" or "0.2 %".'


class Strains(NamedTuple):
    """The bare board's strains on a chip's face: along it, across it, and engineering shear."""

    along: float
    across: float
    shear: float


@dataclass(frozen=True)
class Load:
    """A bend, positive with the chip's side in tension, or a uniform change of temperature.

    A deflection is the mid-span travel of a board on supports `span` apart, pushed at two
    points `inner_span` apart: zero for a three-point bend. Without a `cross_strain` the
    board is a free strip, which narrows as it stretches.
    """

    kind: str
    value: float
    span: float = 90.0
    inner_span: float = 0.0
    cross_strain: float | None = None
    shear_strain: float = 0.0

    @classmethod
    def of(cls, strains: Strains) -> Self:
        return cls("strain", strains.along, cross_strain=strains.across, shear_strain=strains.shear)

    def __post_init__(self) -> None:
        require_choice("load", self.kind, LOAD_KINDS)
        if not math.isfinite(self.value):
            raise refuse(f"load.{self.kind}", f"must be a finite number, not {self.value}.")
        strains = {"strain": self.value} if self.kind == "strain" else {}
        for name, value in (strains | {key: getattr(self, key) for key in OTHER_STRAINS}).items():
            require_within(f"load.{name}", value or 0, -MAX_STRAIN, MAX_STRAIN, hint=STRAIN_SLIP)
        if self.kind == "delta_t":
            require_within("load.delta_t", self.value, -500, 500, "K")
        require_length("load.span", self.span, 1, 2000)
        require_length("load.inner_span", self.inner_span, 0, 0.99 * self.span)


def deflection_strain(thickness: float, span: float, inner_span: float = 0.0) -> float:
    """Surface strain at mid-span for each mm of mid-span deflection, by beam theory.

    >>> deflection_strain(1.6, 90) == 6 * 1.6 / 90**2
    True
    """
    arm = (span - inner_span) / 2
    return 12 * thickness / (3 * span**2 - 4 * arm**2)
