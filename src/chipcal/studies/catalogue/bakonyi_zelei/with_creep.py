"""The benchmark's standoffs again, with solder that creeps through a settled cycle."""

from collections.abc import Sequence

from chipcal.batch import Runner
from chipcal.fatigue.creep.cycling import BY_ENERGY, BY_STRAIN
from chipcal.inputs.case import Case
from chipcal.report.findings import Column, Table, shown, with_error
from chipcal.studies.creeping import settled_cycles

TOLERANCE = 0.03
LIVES = {BY_ENERGY: "Syed, by creep energy", BY_STRAIN: "Syed, by creep strain"}
_COLUMNS = (
    Column("standoff", "Standoff, um", "g"),
    *with_error("energy", "Creep energy, MPa", ".3f"),
    *with_error("strain", "Creep strain", ".4f"),
    *(Column(law, f"{name}, cycles", ",.0f") for law, name in LIVES.items()),
    Column("dofs", "Unknowns", ","),
)
ASSUMPTION = (
    "With creep the solder follows Schubert's law, with the case's own Poisson's ratio and "
    "expansion, through ramps of 10 minutes and dwells of 5."
)


def creep_table(runner: Runner, standoffs: Sequence[float], cases: Sequence[Case]) -> Table:
    solved = zip(standoffs, settled_cycles(runner, cases, TOLERANCE), strict=True)
    rows = [{"standoff": standoff} | shown(fe, _COLUMNS) for standoff, fe in solved]
    return Table("creep", "A settled cycle from -50 to 125 C, with creep", _COLUMNS, rows)


def creep_sentence(table: Table, thick: float) -> str:
    thin, middle = table.rows[0], table.by("standoff")[thick]
    gains = [
        " and ".join(f"{row[law] / thin[law]:.2f}" for law in LIVES)
        for row in (middle, table.rows[-1])
    ]
    return (
        f"With creep, Syed's mean life at {thin['standoff']:g} um is {thin[BY_ENERGY]:.0f} cycles "
        f"by energy and {thin[BY_STRAIN]:.0f} by strain. They grow {gains[0]} times at {thick:g} "
        f"um, and {gains[1]} times at {table.rows[-1]['standoff']:g} um."
    )
