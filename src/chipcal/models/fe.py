"""3D finite elements as a model: one solve for each geometry, scaled to any load."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar

from chipcal.fem.results import ChipSolution
from chipcal.output.progress import Progress
from chipcal.specimen import Board, Chip, Joint, Load, Material, Pad, SolveError, Specimen
from chipcal.specimen.errors import refuse

if TYPE_CHECKING:
    from chipcal.batch import Outcome, Runner

MAX_FE_CASES = 10_000
_STRAIN, _RISE = Load("strain", 1e-3), Load("delta_t", 100.0)

Part = TypeVar("Part", Chip, Joint, Pad, Board)


@dataclass(frozen=True)
class Solving:
    """The mesh error to allow, and where to solve."""

    tolerance: float = 0.01
    jobs: int | None = None
    cache: bool = True
    scheduler: str | None = None
    progress: bool = False

    def runner(self, label: str) -> "Runner":
        """Return a runner whose progress counts what `label` names."""
        from chipcal.batch import Runner

        return Runner(self.jobs, self.cache, self.scheduler, Progress(self.progress, label))


class FeModel:
    """The chip's force with its `max_stress` or, if `thermal`, the solder's shear stress."""

    def __init__(self, thermal: bool, solving: Solving) -> None:
        # FE's libraries load slowly, and closed forms must work where they cannot load at all.
        from chipcal.fem.convergence import require_tolerance

        require_tolerance(3, solving.tolerance)
        self._thermal, self._solving = thermal, solving
        self._solved: dict[Specimen, Outcome[ChipSolution]] = {}

    def prepare(self, specimens: Iterable[Specimen]) -> None:
        """Solve these geometries in parallel. One that fails raises when it is asked for."""
        from chipcal.fem.chip import solve_as_model

        distinct = dict.fromkeys(map(self._geometry, specimens))
        if not (new := [each for each in distinct if each not in self._solved]):
            return
        if len(new) > MAX_FE_CASES:
            raise refuse(
                "model", f"fe would solve {len(new):,} geometries. The limit is {MAX_FE_CASES:,}."
            )
        tolerance = self._solving.tolerance
        with self._solving.runner("geometries") as runner:
            outcomes = runner.attempt(partial(solve_as_model, each, tolerance) for each in new)
        self._solved.update(zip(new, outcomes, strict=True))

    def __call__(self, specimen: Specimen) -> dict[str, float]:
        """Return the two measures under the specimen's load, each with its mesh error."""
        factor = self._factor(specimen)
        geometry = self._geometry(specimen)
        if geometry not in self._solved:
            self.prepare([specimen])
        outcome = self._solved[geometry]
        if outcome.error:
            raise outcome.error
        fe = outcome.result
        if not fe["converged"]:
            raise SolveError(
                f"fe did not reach a mesh error of {self._solving.tolerance:g} on the finest mesh "
                f"allowed, of {fe['dofs']:,} unknowns. Raise --tolerance."
            )
        values = {"force": factor * fe["force"], "force_error": fe["force_error"]}
        if self._thermal:
            return values | {
                "shear_stress": factor * fe["shear_stress"],
                "shear_stress_error": fe["shear_stress_error"],
            }
        # A bend the other way turns the largest compression into the largest tension.
        stress, error = (
            (fe["max_stress"], fe["max_stress_error"])
            if factor >= 0
            else (fe["min_stress"], fe["min_stress_error"])
        )
        return values | {"stress": factor * stress, "stress_error": error}

    def _factor(self, specimen: Specimen) -> float:
        if not self._thermal:
            return specimen.strain / _STRAIN.value
        load = specimen.require_load()
        if load.kind != _RISE.kind:
            raise refuse(f"load.{load.kind}", "this needs load.delta_t.")
        return load.value / _RISE.value

    def _geometry(self, specimen: Specimen) -> Specimen:
        """The specimen under a standard load and without names, so that twins share a solve."""

        def unnamed(part: Part) -> Part:
            materials: dict[str, Any] = {
                k: self._constants(v) for k, v in vars(part).items() if isinstance(v, Material)
            }
            return replace(part, **materials)

        return Specimen(
            replace(unnamed(specimen.chip), size=""),
            unnamed(specimen.joint),
            replace(unnamed(specimen.pad), land=None),
            unnamed(specimen.board),
            _RISE if self._thermal else _STRAIN,
        )

    def _constants(self, material: Material) -> Material:
        return replace(material, name="", cte=material.cte if self._thermal else 0.0)
