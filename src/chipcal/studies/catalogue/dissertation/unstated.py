"""What the dissertation leaves unstated, and plausible values for each."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import product

from chipcal.batch import Runner
from chipcal.fem.chip import solve_level
from chipcal.fem.results import ChipMeasures
from chipcal.specimen import Specimen
from chipcal.studies.catalogue.dissertation import flex
from chipcal.studies.tasks import map_groups

# Poisson's ratios of ceramic, solder and board, at each end of what handbooks give.
POISSON = {"low": (0.22, 0.3, 0.11), "high": (0.35, 0.42, 0.3)}
_CURVES = ("starved", "nominal", "bulbous")
# In mm. A fillet that J would leave no toe keeps this much, so that it can be meshed.
_LEAST_TOE = 0.02

IN_3D = "Poisson's ratios, the fillet's curve, and how much of the pad it wets"
IN_2D = f"{IN_3D}, in plane stress and plane strain"
ASSUMPTION = (
    "A factor's range is over what the dissertation leaves unstated. Poisson's ratios run from "
    "{:g}, {:g} and {:g} to {:g}, {:g} and {:g} for ceramic, solder and board. The fillet is "
    "hollow, straight or bulging, and wets the whole pad or the share J of it. Each combination is "
    "solved on a coarse mesh, and its change from our own choice is applied to the fine result."
).format(*POISSON["low"], *POISSON["high"])


@dataclass(frozen=True)
class Reading:
    """One way to fill the gaps. The default is ours."""

    poisson: str | None = None
    curve: str | None = None
    wets_share: bool = False
    plane_strain: bool = False

    def specimen(self, ours: Specimen) -> Specimen:
        chip, joint, board = ours.chip, ours.joint, ours.board
        if self.poisson:
            ceramic, solder, laminate = POISSON[self.poisson]
            chip = replace(chip, material=replace(chip.material, poisson=ceramic))
            joint = replace(joint, solder=replace(joint.solder, poisson=solder))
            board = replace(board, material=replace(board.material, poisson=laminate))
        return replace(
            ours, chip=chip, joint=replace(joint, fillet=self.curve or joint.fillet), board=board
        )

    def bare(self, ours: Specimen) -> float:
        """The length of pad beyond the fillet's foot, in mm."""
        unwetted = (1 - flex.PUBLISHED[ours.joint.fillet]) * ours.pad.length
        return float(min(unwetted, ours.toe - _LEAST_TOE)) if self.wets_share else 0.0

    def task(self, ours: Specimen, dim: int) -> "partial[ChipMeasures]":
        return partial(solve_level, self.specimen(ours), dim, 0, self.plane_strain, self.bare(ours))


def readings(dim: int) -> list[Reading]:
    """Return ours, and then every combination."""
    planes = (False, True) if dim == 2 else (False,)
    return [
        Reading(),
        *(Reading(*each) for each in product(POISSON, _CURVES, (False, True), planes)),
    ]


def shifts(runner: Runner, specimens: Sequence[Specimen], dim: int) -> list[list[dict[str, float]]]:
    """Return, by reading and specimen, each measure over its value in our reading."""
    found = map_groups(runner, ([each.task(s, dim) for s in specimens] for each in readings(dim)))
    return [
        [
            {name: other[name] / ours[name] for name in ("force", "stress", "max_stress")}
            for other, ours in zip(row, found[0], strict=True)
        ]
        for row in found
    ]


def span(values: Iterable[float]) -> tuple[float, float]:
    found = sorted(values)
    return float(found[0]), float(found[-1])
