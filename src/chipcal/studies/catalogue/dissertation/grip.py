"""The foundation factor k of a rigid pad on a half-space, with its range and its cost."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from chipcal.analytic.springs import foundation_spring
from chipcal.batch import Runner
from chipcal.calibration.costs import factor_cost
from chipcal.calibration.wording import wording
from chipcal.fem.models.footing import Footing, rough_half_space
from chipcal.report.verdicts import Factor
from chipcal.specimen import Material
from chipcal.studies.catalogue.dissertation import flex, unstated


def grip_factor(
    runner: Runner,
    name: str,
    pad: Footing,
    value: float,
    error: float,
    others: Sequence[Material],
    varied: str,
) -> Factor:
    """Return k, whose relative `error` is the mesh's, with its range over `others` as the board."""
    boards = [pad.material, *others]
    solved = runner.map(partial(rough_half_space, replace(pad, material=each)) for each in boards)
    rough = [
        stiffness / foundation_spring(each.isotropic_shear_modulus, each.poisson, 1, 1)
        for stiffness, each in zip(solved, boards, strict=True)
    ]
    return Factor(
        f"Foundation k: {name}",
        flex.PUBLISHED["gazetas"],
        value,
        value * error,
        basis="3D FE of a rigid pad, extrapolated to an endless board",
        **wording("foundation", name),
        span=unstated.span(value * each / rough[0] for each in rough),
        unstated=varied,
        cost=factor_cost("foundation", value),
    )
