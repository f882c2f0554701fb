"""What holds a plate and what pushes it. Deflections and forces are positive downwards."""

import math
from dataclasses import dataclass
from typing import Literal, TypeAlias

import shapely
from shapely import Geometry

# The last two touch the plate from that side only.
Grip: TypeAlias = Literal["clamp", "hinge", "below", "above"]


@dataclass(frozen=True)
class Contact:
    """Some lines or an area of the plate, with the name and kind that the user knows it by."""

    name: str
    kind: str
    shape: Geometry

    @property
    def is_line(self) -> bool:
        return bool(shapely.get_dimensions(self.shape) == 1)


@dataclass(frozen=True)
class Hold(Contact):
    """Something rigid at a deflection of `level`.

    An `even` one presses evenly and lets the plate turn, so only the mean deflection is held.
    Any other holds every point, and if it is an area it must clamp.
    """

    grip: Grip
    level: float = 0.0
    even: bool = False

    @property
    def is_firm(self) -> bool:
        """Whether it fixes unknowns outright."""
        return self.grip in ("clamp", "hinge") and not self.even

    @property
    def allowed(self) -> tuple[float, float]:
        """The least and the greatest deflection that it permits."""
        return (
            -math.inf if self.grip == "below" else self.level,
            math.inf if self.grip == "above" else self.level,
        )


@dataclass(frozen=True)
class Force(Contact):
    """A force in N, spread evenly."""

    force: float


@dataclass(frozen=True)
class Loading:
    """One load case."""

    name: str
    holds: tuple[Hold, ...]
    forces: tuple[Force, ...]

    @property
    def contacts(self) -> tuple[Contact, ...]:
        return (*self.holds, *self.forces)
