"""The models that are scored, each as a curve of stress against the board's strain."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from chipcal.analytic.weibull import failure_probability, stress_at
from chipcal.batch import Runner
from chipcal.fem.chip import solve_as_model
from chipcal.fem.models.chip.bending.ceramic import MEASURES
from chipcal.fem.models.chip.bending.curve import rough_bend
from chipcal.models.bend.case import case_bending
from chipcal.models.bend.curve import AddedStress, along_an_edge
from chipcal.models.registry import FE, built_in_model
from chipcal.risk.results import DEFAULT_TOLERANCE
from chipcal.specimen import SolveError
from chipcal.studies.catalogue.measured.vehicles import Vehicle

WEAKEST_LINK = "weibull_stress"


class Route(NamedTuple):
    """A closed form, `fe`, or the bend test's FE with solder that is `elastic` or flows.

    Its Weibull modulus is the published one, or else `refitted` in its own stress.
    """

    model: str
    measure: str = ""
    refitted: bool = False

    @property
    def label(self) -> str:
        details = ", ".join(filter(None, (self.measure, "refitted" * self.refitted)))
        return f"{self.model} ({details})" if details else self.model


# What --model bend is. It was chosen before any size but the 1206 was scored.
BEND = Route("bend", WEAKEST_LINK)
FLOWING = tuple(Route("bend", measure) for measure in MEASURES[1:])
ROUTES = (
    *map(Route, ("applet", "dissertation", "calibrated")),
    Route("elastic", "stress"),
    Route(FE, "max_stress"),
    Route("elastic", "flaw_stress"),
    Route("elastic", WEAKEST_LINK),
    *FLOWING,
)
# With a strength from chipcal fit --model bend.
BEND_REFITTED = BEND._replace(refitted=True)
WITH_REFITTED = (*ROUTES, BEND_REFITTED)
OFFERED = (*ROUTES[:3], Route(FE, "max_stress"), BEND, BEND_REFITTED)


class Curves:
    """Solves the vehicles once, and then gives any route's curve for them."""

    def __init__(self, runner: Runner, vehicles: Iterable[Vehicle]) -> None:
        # The longest first, so that the workers end together.
        distinct = sorted(dict.fromkeys(vehicles), key=lambda each: -each.level)
        bent = runner.map(
            partial(rough_bend, case_bending(each.case, reflow=each.reflow).bending, each.level)
            for each in distinct
        )
        elastic = runner.map(
            partial(solve_as_model, each.case.specimen, DEFAULT_TOLERANCE) for each in distinct
        )
        if not all(fe["converged"] for fe in elastic):
            raise SolveError(f"A case did not reach {DEFAULT_TOLERANCE:.0%} in the memory at hand.")
        self._bent = dict(zip(distinct, bent, strict=True))
        self._elastic = dict(zip(distinct, elastic, strict=True))

    def measures(self, vehicle: Vehicle, measure: str) -> list[float]:
        """Return a measure with flowing solder, by even steps from no bend."""
        return [row[MEASURES.index(measure)] for row in self._bent[vehicle]["curve"]]

    def of(self, route: Route, vehicle: Vehicle) -> AddedStress:
        specimen, width = vehicle.case.specimen, vehicle.case.specimen.chip.width
        if route.model == FE:
            table = along_an_edge([0, self._elastic[vehicle]["max_stress"]], width)
        elif not route.measure:
            values = built_in_model(route.model).function(specimen)
            table = along_an_edge([0, values["stress"]], values.get("width", width))
        else:
            solved = self._bent[vehicle]
            line = np.outer([0, 1], solved["elastic"])
            rows = np.array(solved["curve"]) if route.model == "bend" else line
            table = rows[:, len(MEASURES) :]
            if route.measure != WEAKEST_LINK:
                table = along_an_edge(rows[:, MEASURES.index(route.measure)].tolist(), width)
        return AddedStress(vehicle.reach, table)


@dataclass(frozen=True)
class Ceramic:
    """A route with a Weibull strength, for a chip 1 mm wide or a surface of 1 mm^2."""

    curves: Curves
    route: Route
    modulus: float
    strength: float

    @classmethod
    def fitted(
        cls, curves: Curves, route: Route, modulus: float, part: Vehicle, half_at: float
    ) -> "Ceramic":
        """Return the one of which half the parts crack by a deflection of `half_at`."""
        stress = curves.of(route, part)(half_at * part.strain_per_mm, modulus)
        return cls(curves, route, modulus, stress / float(stress_at(0.5, 1.0, modulus)))

    def probability(self, part: Vehicle, strain: float) -> float:
        stress = self.curves.of(self.route, part)(strain, self.modulus)
        return float(failure_probability(stress, self.strength, self.modulus))

    def deflection(self, part: Vehicle, share: float = 0.5) -> float:
        """Return the deflection that cracks this share of parts: infinite if past the reach."""
        stress = float(stress_at(share, self.strength, self.modulus))
        strain = self.curves.of(self.route, part).strain_for(stress, self.modulus)
        return np.inf if strain is None else strain / part.strain_per_mm
