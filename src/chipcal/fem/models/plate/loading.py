"""A plate's supports and forces. Deflections and forces are positive downwards."""

import math
from dataclasses import dataclass
from typing import Literal, TypeAlias

from shapely import Geometry

# The last two are unilateral: they touch the plate from that side only.
Condition: TypeAlias = Literal["clamped", "simply supported", "below", "above"]


@dataclass(frozen=True)
class Contact:
    """Some lines or an area of the plate, with the name and kind that the user knows it by."""

    name: str
    kind: str
    shape: Geometry


@dataclass(frozen=True)
class Support(Contact):
    """Something rigid at a deflection of `level`.

    An `even` one presses evenly and lets the plate turn, so only the mean deflection is held.
    Any other holds every point, and if it is an area it must clamp.
    """

    condition: Condition
    level: float = 0.0
    even: bool = False

    @property
    def is_dirichlet(self) -> bool:
        """Whether it fixes unknowns outright."""
        return self.condition in ("clamped", "simply supported") and not self.even

    @property
    def allowed(self) -> tuple[float, float]:
        """The least and the greatest deflection that it permits."""
        return (
            -math.inf if self.condition == "below" else self.level,
            math.inf if self.condition == "above" else self.level,
        )


@dataclass(frozen=True)
class Force(Contact):
    """A force in N, spread evenly."""

    force: float


@dataclass(frozen=True)
class Loading:
    """One load case."""

    name: str
    supports: tuple[Support, ...]
    forces: tuple[Force, ...]

    @property
    def contacts(self) -> tuple[Contact, ...]:
        return (*self.supports, *self.forces)
