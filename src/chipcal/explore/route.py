"""How `sweep` and `sensitivity` evaluate many cases, whatever they ask of them."""

import contextlib
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, TypeAlias

from chipcal.explore.beside import Beside, ElasticFe
from chipcal.explore.results import RouteRecord
from chipcal.fatigue.creep_laws import is_anand, law_name
from chipcal.fatigue.tolerances import USUAL_TOLERANCE, creep_tolerance
from chipcal.inputs.case import Case
from chipcal.inputs.ignored import Reader, check_keys
from chipcal.inputs.results import FileRead
from chipcal.models.fe import MAX_FE_CASES
from chipcal.models.held_out import held_out_columns
from chipcal.models.interface import Model
from chipcal.models.life import LifeModel
from chipcal.models.registry import find_model
from chipcal.models.stress import StressModel
from chipcal.notices import Notice, collecting, grouped, notify, repeat
from chipcal.records import header
from chipcal.solving import Solving
from chipcal.specimen.errors import InputError, SolveError, refuse
from chipcal.specimen.loads import LOAD_KINDS

if TYPE_CHECKING:
    from chipcal.fatigue.creep.cycling import CreepFe

Fe: TypeAlias = "ElasticFe | CreepFe"
MAX_CLOSED_FORM_CASES = 200_000
MEASURES = {
    "force": "force, N",
    "stress": "stress, MPa",
    "max_stress": "max stress, MPa",
    "shear_stress": "solder shear stress, MPa",
    "energy": "energy a cycle, MPa",
    "strain": "creep strain a cycle",
    "life": "life, cycles",
}
PLOTS = tuple(f"{measure}.png" for measure in MEASURES)
# Keys in these tables change no life, and those in all of them no force or stress.
_NOT_IN_A_LIFE: tuple[str, ...] = ("array.", "plasticity.", "strain_life.", "bend.", "reflow.")
_NOT_ELASTIC = (*_NOT_IN_A_LIFE, "cycle.", "loop.", "creep.")


@dataclass
class Row:
    """One case's values, by the model after "closed_form_" and by FE after "fe_"."""

    case: Case
    cells: dict[str, Any] = field(default_factory=dict)
    notices: list[Notice] = field(default_factory=list)
    error: Exception | None = None

    @contextlib.contextmanager
    def filling(self) -> Iterator[None]:
        """Keep a block's notices, or its failure, with this row."""
        try:
            with collecting() as found:
                yield
            self.notices += found
        except (InputError, SolveError) as error:
            self.error = error.with_traceback(None)

    def add(self, source: str, values: Mapping[str, Any], measures: Sequence[str]) -> None:
        names = (*(name + end for name in measures for end in ("", "_error")), "dofs", "law")
        self.cells |= {f"{source}_{name}": values[name] for name in names if name in values}


@dataclass(frozen=True)
class Route:
    """Always by a model, and by any `fe` beside it."""

    model: StressModel | LifeModel
    fe: "Fe | None"
    solving: Solving

    @property
    def uses_fe(self) -> bool:
        return bool(self.fe) or self.model.is_fe

    def describe(self, command: str, base: Case) -> RouteRecord:
        case, name, dim = dict(base.values), self.model.name, self.fe.dim if self.fe else None
        record: RouteRecord = {**header(command), "case": case, "model": name, "dim": dim}
        if self.uses_fe:
            plane_strain = bool(self.fe and self.fe.plane_strain)
            record |= {"tolerance": float(self.solving.tolerance), "plane_strain": plane_strain}
        if self.model.kind == "life":
            record |= {"life": True, "creep": getattr(self.fe, "creep", None)}
        return record

    def require_count(self, count: int, key: str) -> None:
        limit = MAX_FE_CASES if self.fe else MAX_CLOSED_FORM_CASES
        if count > limit:
            kind = "finite element" if self.fe else "closed-form"
            raise refuse(key, f"makes {count:,} cases. The limit is {limit:,} {kind} cases.")

    def evaluate(self, rows: Sequence[Row], by_model: bool = True) -> list[FileRead]:
        """Fill the rows that have not failed, by FE alone if not `by_model`. Return the logs read.

        Give notice of the keys that have no effect, and of the rows' notices once for each cause.
        """
        model, possible = self.model, [row for row in rows if not row.error]
        cases = [row.case for row in possible]
        if by_model:
            model.prepare(cases)
            for row in possible:
                with row.filling():
                    found: Mapping[str, Any] = model.evaluate(_like(self.fe, row.case))
                    row.add("closed_form", found, model.measures)
                    row.cells |= held_out_columns(found.get("held_out"))
        if self.fe:
            self._solve(self.fe, possible)
        files = model.account()
        # Trying another way to read a log would only warn of what its reader has explained.
        check_route(cases, model if by_model else None, self.fe, ("cycle.",) * bool(files))
        self._summarise(rows)
        return files

    def _solve(self, fe: Fe, rows: Sequence[Row]) -> None:
        posed, tolerance = [], self.solving.tolerance
        for row in rows:
            with row.filling():
                posed.append((row, fe.task(row.case, tolerance)))
        with self.solving.runner() as runner:
            outcomes = runner.attempt(task for _, task in posed)
        for (row, _), outcome in zip(posed, outcomes, strict=True):
            with row.filling():
                if outcome.error:
                    raise outcome.error
                row.add("fe", fe.values(row.case, outcome.result), fe.measures)
                if not outcome.result["converged"]:
                    row.error = SolveError(f"The tolerance of {tolerance:g} was not reached.")

    def _summarise(self, rows: Sequence[Row]) -> None:
        model = self.model
        if model.kind == "life":
            repeat(grouped(((f"row {n}", row.notices) for n, row in enumerate(rows, 1)), "case"))
            return
        # All that a model of stress gives notice of is a range that a case leaves.
        left = (dict.fromkeys(each.keys for each in row.notices) for row in rows)
        by = {"model": model.name, "instead": model.instead}
        for keys, count in Counter(keys for each in left for keys in each).items():
            notify("cases-out-of-range", keys, count=count, total=len(rows), **by)


def check_route(
    cases: Sequence[Case],
    model: Model | None,
    fe: "Fe | None",
    exempt: Collection[str] = (),
) -> None:
    """Say which keys the model or the FE beside it ignores, and if the two are unlike."""
    readers: dict[str, Reader] = {fe.name: fe.response} if fe else {}
    if model:
        # Beside creep FE its table is expected, and needs no word.
        readers[f"the {model.name} model"] = lambda case: (
            model.response(_like(fe, case)),
            fe and model.kind == "life" and case.table("creep"),
        )
    check_keys(cases, readers, exempt)
    if model and model.of_whole_board and fe and fe.dim == 2:
        notify("strip-beside-board", "dim", model=model.name, by_fe=model.is_fe)


def _like(fe: "Fe | None", case: Case) -> Case:
    """A loop beside FE creeps by the same law, if it can and the case names no other."""
    if (creep := getattr(fe, "creep", None)) and not is_anand(creep):
        return Case({"loop.creep": creep, **case.values})
    return case


def choose_route(
    base: Case, varied: Collection[str], model: Any, life: bool, beside: Beside, solving: Solving
) -> Route:
    """Return the route for a life or, for a case with a load, for force and stress."""
    dim, plane_strain, creep = beside
    loads = {kind for kind in LOAD_KINDS if f"load.{kind}" in varied}
    is_cycled = any(key.startswith("cycle.") for key in (*base.values, *varied))
    if life or creep is not None or (is_cycled and not (loads or base.specimen.load)):
        if creep is not None:
            creep, dim = law_name(creep), dim or 3
        route = Route(of_life := find_model(model, "life"), None, solving)
        if dim is not None:
            from chipcal.fatigue.creep.cycling import CreepFe

            solving = replace(solving, tolerance=creep_tolerance(solving.tolerance))
            route = Route(of_life, CreepFe(creep, dim, plane_strain, of_life.exposures), solving)
        unused, problem = _NOT_IN_A_LIFE, "does not enter a life by these models."
    else:
        heated = "delta_t" in (loads or [base.specimen.require_load().kind])
        measures = ElasticFe.measures + ("shear_stress",) * heated
        fe = None if dim is None else ElasticFe(dim, plane_strain, measures)
        route = Route(find_model(model, "thermal" if heated else "flex", solving), fe, solving)
        remedy = "For a swing, vary load.delta_t; for a life, add --life."
        unused, problem = _NOT_ELASTIC, f"does not enter force or stress. {remedy}"
    if dim is not None:
        from chipcal.fem.convergence import require_tolerance
        from chipcal.fem.models.chip.problem import require_dimensions

        require_dimensions(dim, plane_strain)
        require_tolerance(dim, solving.tolerance)
    elif plane_strain:
        raise refuse("plane-strain", "applies to finite elements only. Add --dim.")
    if not route.uses_fe:
        solving.leave_unused(USUAL_TOLERANCE, "--dim")
    for key in varied:
        if key.startswith(unused):
            raise refuse(key, problem)
    return route
