"""The bend tests that a crack risk or a fit has solved, each once."""

from dataclasses import replace
from functools import partial

import numpy as np
from scipy.interpolate import PchipInterpolator

from chipcal.fatigue.creep.cycling import check_rates
from chipcal.fem.convergence import require_tolerance
from chipcal.fem.models.chip.bending.curve import solve_bend
from chipcal.fem.models.chip.bending.path import Bending
from chipcal.fem.results import BendSolution
from chipcal.inputs.case import Case
from chipcal.models.bend.case import NamedBending, bend_inputs, case_bending
from chipcal.models.bend.curve import AddedStress
from chipcal.notices import repeat
from chipcal.solving import Solutions, Solving
from chipcal.specimen import Specimen
from chipcal.specimen.ceramics import bulk_modulus

MAX_BENDS = 200
# Under this strain the solder hardly flows, so the rates of its flow do not matter.
_ELASTIC = 1.5e-3


class SolvedBends:
    def __init__(self, name: str, solving: Solving) -> None:
        def task(bending: Bending) -> partial[BendSolution]:
            return partial(solve_bend, bending, solving.tolerance, ("weibull_stress",))

        require_tolerance(3, solving.tolerance)
        self.solutions = Solutions(solving, task, name, "bend tests", MAX_BENDS)
        self._curves: dict[Bending, AddedStress] = {}

    def bending(self, case: Case, specimen: Specimen, reach: float) -> NamedBending:
        """Return the specimen's bend to this strain, under the conditions of the case."""
        named = case_bending(case)
        # The strength brings its own modulus.
        test = replace(
            named.bending.test, weibull_modulus=bulk_modulus(specimen.chip.material.name)
        )
        bent = replace(named.bending, specimen=specimen.loaded("strain", reach), test=test)
        return named._replace(bending=bent)

    def inputs(self, named: NamedBending) -> object:
        return bend_inputs(named.bending)

    def curve(self, named: NamedBending) -> AddedStress:
        if (bending := named.bending) not in self._curves:
            table = self._solution(named)["by_modulus"]
            self._curves[bending] = AddedStress(abs(bending.specimen.strain), **table)
        return self._curves[bending]

    def values(self, named: NamedBending, strain: float, modulus: float) -> dict[str, float]:
        """Return the force and the stress that the bend adds, with their errors."""
        curve, points = self.curve(named), self._solution(named)["curve"]
        strains, forces = np.linspace(0, curve.reach, len(points)), [p["force"] for p in points]
        force = float(PchipInterpolator(strains, forces)(strain)) - forces[0]
        error = np.interp(strain, strains, [p["force_error"] for p in points]) * max(
            map(abs, forces)
        )
        return {
            "force": force,
            "force_error": float(min(error / abs(force), 1)) if force else 0.0,
            "stress": curve(strain, modulus),
            "stress_error": curve.error(strain, modulus),
        }

    def check(self, named: NamedBending, strain: float) -> None:
        repeat(named.notices)
        if strain > _ELASTIC:
            check_rates(named.law, named.bending.law, self._solution(named))

    def _solution(self, named: NamedBending) -> BendSolution:
        found = self.solutions[named.bending]
        self.solutions.require_converged(found["fe"])
        return found
