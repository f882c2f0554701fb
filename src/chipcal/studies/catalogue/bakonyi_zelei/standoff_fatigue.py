"""Bakonyi and Zelei's benchmark: how standoff changes plastic strain, creep and life."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from chipcal.batch import Runner
from chipcal.calibration.least_squares import fit_line
from chipcal.fatigue.cycle import read_cycle
from chipcal.fatigue.life import fatigue_life
from chipcal.fatigue.plastic_life import LAWS, case_heating, strain_lives
from chipcal.fem.models.chip.heating import solve_heating
from chipcal.records import plain
from chipcal.report.findings import Column, Factor, Findings, Picture, Plot, Series, Table, shown
from chipcal.report.verdicts import from_to
from chipcal.specimen.damage import BAKONYI_ZELEI
from chipcal.studies.catalogue import Study
from chipcal.studies.catalogue.bakonyi_zelei import with_creep
from chipcal.studies.catalogue.bakonyi_zelei.capacitor import benchmark_capacitor
from chipcal.studies.published import published_rows

_BENCHMARK = (9, 12, 15)
_WIDER = (25, 40, 60)
_TOLERANCE = 0.02
_STANDOFF = Column("standoff", "Standoff, um", "g")
_STRAINS = (
    _STANDOFF,
    Column("plastic_strain", "Plastic strain", ".4f"),
    Column("plastic_strain_error", "mesh error", ".1%"),
    Column("plastic_strain_step_error", "step error", ".1%"),
    Column("plastic_shear_strain", "Plastic shear strain", ".4f"),
    Column("plastic_shear_strain_error", "mesh error", ".1%"),
    Column("plastic_shear_strain_step_error", "step error", ".1%"),
    *(Column(law, f"{name}, cycles", ",.0f") for law, name in LAWS.items()),
    Column("blattau-hillman", "Blattau-Hillman, cycles", ",.0f"),
    Column("dofs", "Unknowns", ","),
)
_RATIOS = (
    Column("law", "Law"),
    Column("prefactor", "A, cycles", ",.0f"),
    Column("rate", "b, per um", ".3f"),
    Column("ratio", "Our life at 15 um over 9 um", ".2f"),
    Column("published_ratio", "Published", ".2f"),
    Column("published_life", "Published life at 9 um", "g"),
    Column("implied_strain", "Strain that it implies", ".4f"),
)
# Each law's measure, and the power of it by which life falls.
_POWERS = {
    "coffin-manson": ("plastic_strain", 1 / BAKONYI_ZELEI.coffin_manson_exponent),
    "shi": ("plastic_strain", 1 / BAKONYI_ZELEI.shi_exponent),
    "engelmaier-plastic": ("plastic_shear_strain", -1 / BAKONYI_ZELEI.engelmaier_exponent),
    "solomon": ("plastic_shear_strain", 1 / BAKONYI_ZELEI.solomon_exponent),
}


def run(runner: Runner) -> Findings:
    standoffs = (*_BENCHMARK, *_WIDER)
    cases = [benchmark_capacitor(standoff / 1000) for standoff in standoffs]
    heatings = [case_heating(case, read_cycle(case)[0], 0, 3, False) for case in cases]
    solved = runner.map(partial(solve_heating, heating, _TOLERANCE) for heating in heatings)
    rows = [
        {"standoff": standoff}
        | shown(found["fe"], _STRAINS)
        | strain_lives(found["fe"])
        | {"blattau-hillman": fatigue_life(case)["lives"]["syed"]["cycles"]}
        for standoff, found, case in zip(standoffs, solved, cases, strict=True)
    ]
    creep = with_creep.creep_table(runner, standoffs, cases)
    ratios, factors = zip(*(_ratio(law, rows[: len(_BENCHMARK)]) for law in LAWS), strict=True)
    thin, thick, tallest = rows[0], rows[len(_BENCHMARK) - 1], rows[-1]
    gains = [tallest[law] / thin[law] for law in LAWS]
    implied = [row["implied_strain"] for row in ratios]
    field = solved[1]["field"]
    return Findings(
        summary=[
            "From 9 to 15 um the plastic strain under the part falls from "
            f"{thin['plastic_strain']:.4f} to {thick['plastic_strain']:.4f}, and the four lives "
            f"grow {_listed(ratios, 'ratio')} times. The paper's grow "
            f"{_listed(ratios, 'published_ratio')} times.",
            f"The paper's lives at 9 um imply plastic strains of {implied[0]:.4f} and "
            f"{implied[1]:.4f}, which should be one number, and it gives no solder properties. "
            "Its absolute lives cannot be reproduced, and ours, with its constants, are no "
            "prediction: compare ratios.",
            f"From 9 to {tallest['standoff']} um the four laws promise {from_to(gains, '.0f')} "
            "times the life, and Blattau and Hillman's closed form "
            f"{tallest['blattau-hillman'] / thin['blattau-hillman']:.1f} times.",
            with_creep.creep_sentence(creep, _BENCHMARK[-1]),
        ],
        tables=[
            Table("strains", "One ramp from -50 to 125 C", _STRAINS, rows),
            Table("ratios", "Fits of life = A exp(b x standoff) from 9 to 15 um", _RATIOS, ratios),
            creep,
        ],
        plots=[_benchmark_plot(rows, ratios), _trend_plot(rows, creep)],
        factors=factors,
        pictures=[
            Picture("fillet", "The equilibrium fillet at 12 um.", field, outside=True),
            Picture("strain", "Plastic strain at 12 um after the ramp.", field, "plastic_strain"),
        ],
        assumptions=[
            "Plastic strain is the equivalent plastic strain that the ramp accumulates. Plastic "
            "shear strain is the size of the engineering plastic shear on the pad's plane. Both "
            "are volume means over the solder between pad and termination.",
            "The solder is SAC305 with kinematic hardening from Yuan and others (2023), held "
            "constant beyond -40 and 122 C. It does not creep, and is free of stress at -50 C.",
            with_creep.ASSUMPTION,
            "The solder's volume is taken as 0.028452 mm^3 and is the same at every standoff, so a "
            "taller gap leaves a smaller fillet. The termination is taken as 0.01 mm thick.",
            "The board runs on for two thicknesses past the pad, which is further than the "
            "paper's.",
            "Blattau and Hillman's model, with Syed's law, is far outside its validated range "
            "here.",
        ],
        inputs={"tolerance": _TOLERANCE, "heatings": plain(heatings)},
    )


def _listed(rows: Sequence[Any], key: str) -> str:
    return ", ".join(f"{row[key]:.2f}" for row in rows)


def _ratio(law: str, rows: Sequence[Any]) -> tuple[dict[str, Any], Factor]:
    first, last = published_rows("bakonyi_zelei", "lives")
    measure, power = _POWERS[law]
    rate, intercept = fit_line(
        [row["standoff"] for row in rows], np.log([row[law] for row in rows])
    ).values
    ratio, printed = rows[-1][law] / rows[0][law], last[law] / first[law]
    error = sum(
        row[f"{measure}_error"] + row[f"{measure}_step_error"] for row in (rows[0], rows[-1])
    )
    row = {"law": LAWS[law], "prefactor": float(np.exp(intercept)), "rate": rate, "ratio": ratio}
    row |= {"published_ratio": printed, "published_life": first[law]}
    row["implied_strain"] = rows[0][measure] * (rows[0][law] / first[law]) ** (1 / power)
    name = f"Life at 15 um over 9 um, {LAWS[law]}"
    basis = "3D plasticity; the mesh's part includes the step error"
    return row, Factor(name, round(printed, 2), ratio, ratio * power * error, basis=basis)


def _benchmark_plot(rows: Sequence[Any], fits: Sequence[Any]) -> Plot:
    x = np.linspace(_BENCHMARK[0], _BENCHMARK[-1], 25)
    near = rows[: len(_BENCHMARK)]
    series = []
    for law, fit in zip(LAWS, fits, strict=True):
        curve = fit["prefactor"] * np.exp(fit["rate"] * x)
        series.append(Series(LAWS[law], _BENCHMARK, [row[law] for row in near], "points"))
        series.append(Series("", x.tolist(), curve.tolist(), "dashed"))
    title = "The four lives and their exponential fits"
    return Plot(title, _STANDOFF.label, "Cycles to failure", series, log_y=True)


def _trend_plot(rows: Sequence[Any], creep: Table) -> Plot:
    x = [row["standoff"] for row in rows]
    names = LAWS | {"blattau-hillman": "Blattau-Hillman"} | with_creep.LIVES
    rows = [{**row, **crept} for row, crept in zip(rows, creep.rows, strict=True)]
    series = [
        Series(name, x, [row[law] / rows[0][law] for row in rows]) for law, name in names.items()
    ]
    first, last = published_rows("bakonyi_zelei", "lives")
    printed = [last[law] / first[law] for law in LAWS]
    series.append(Series("Published, four laws", [15] * len(LAWS), printed, "points"))
    title = "How much the choice of model matters"
    return Plot(title, _STANDOFF.label, "Life over that at 9 um", series, log_x=True, log_y=True)


STUDY = Study(
    "Standoff, plastic strain and creep", "Bakonyi and Zelei's benchmark", 400, run, slow=True
)
