"""Blattau and Hillman's model against their Table 4, and it and creep against their 20 tests."""

from statistics import geometric_mean
from typing import Any

from chipcal.analytic.blattau_hillman import syed_life, zhang_dasgupta_life
from chipcal.analytic.lifetimes import characteristic_life
from chipcal.batch import Runner
from chipcal.fatigue.creep.cycling import BY_ENERGY, BY_STRAIN
from chipcal.fatigue.life import WEIBULL_SLOPE, fatigue_life
from chipcal.fatigue.loop.compare import hysteresis_loop
from chipcal.inputs.case import Case
from chipcal.report.findings import Column, Findings, Plot, Series, Table, shown, with_error
from chipcal.report.verdicts import from_to
from chipcal.studies.catalogue import Study
from chipcal.studies.catalogue.blattau_hillman.resistors import RESISTORS, resistor
from chipcal.studies.creeping import rough_cycles, settled_cycles
from chipcal.studies.published import published

BAND = 2.0
SWINGS = range(40, 201, 20)
_LAWS = {"syed": "Syed", "zhang-dasgupta": "Zhang and Dasgupta"}
_CREEP = {BY_ENERGY: "Creep FE, by energy", BY_STRAIN: "Creep FE, by strain"}
_LOOPS = {"loop": "Calibrated loop", "clech": "Clech's loop"}
# Tests of one part and swing differ several times over, so the coarsest mesh serves. The slow
# creep study solves one test of each size to this tolerance, to show what that costs.
TOLERANCE = 0.1
_UNSTATED = {"ramp": 10.0, "dwell": 10.0}
_QUANTITIES = {
    "shear_strain": "Shear strain range",
    "shear_stress": "Shear stress, MPa",
    "energy": "Energy a cycle, MPa",
    **{law: f"Life by {name}, cycles" for law, name in _LAWS.items()},
}


def run(runner: Runner) -> Findings:
    paper = published("blattau_hillman")
    tests = _tests(paper["tests"], paper["table_4"], runner)
    counts, worked, swings = _counts(tests), _table_4(paper["table_4"]), _swings()
    syed, zhang, printed, loop, clech, energy, strain = counts.rows
    ratios = [row["ratio"] for row in worked.rows if row["quantity"].startswith("Life")]
    summary = [
        f"Equations 4 to 8 put {syed['inside']} of {syed['tests']} test results within a factor "
        f"of {BAND:g} with Syed's law and {zhang['inside']} with Zhang and Dasgupta's; the paper "
        f"counts {paper['inside_band']}. On average the tests lasted {syed['bias']:.2f} and "
        f"{zhang['bias']:.2f} times as long as predicted.",
        f"Table 4 does not follow from the paper's equations: its lives are {from_to(ratios)} "
        f"times ours. Scaled from those printed lives, Syed's law puts {printed['inside']} inside "
        "the band.",
        f"Creep FE with Schubert's law and Syed's constants, and nothing fitted, puts "
        f"{energy['inside']} of {energy['tests']} inside the band by energy and {strain['inside']} "
        f"by strain. The tests lasted {energy['bias']:.2f} and {strain['bias']:.2f} times as long.",
        f"The calibrated loop, fitted to creep FE and not to tests, puts {loop['inside']} "
        f"inside. Clech's loop on the paper's springs puts {clech['inside']} there. Its life is "
        f"up to {1 / clech['least']:.0f} times the test's: it lacks the solder's own mismatch.",
    ]
    return Findings(
        summary,
        [tests, counts, worked, swings],
        [_band_plot(tests), _swing_plot(swings, tests)],
        assumptions=[
            "Every test is given the geometry and materials of the paper's Tables 2 and 3.",
            f"Predicted mean lives become characteristic lives at a Weibull slope of "
            f"{WEIBULL_SLOPE:g}, the median of the tests' slopes.",
            "The solder's shear modulus follows from its E and Poisson's ratio: 18400 MPa, "
            "not Table 2's 21200.",
            f"One test states no ramp or dwell, and gets {_UNSTATED['ramp']:g} minutes of each.",
            "Syed's constants are for a 25 um layer in area arrays; ours is the whole standoff.",
        ],
        inputs={size: resistor(size).values for size in RESISTORS},
    )


def _predicted(size: str, swing: float) -> dict[str, float]:
    lives = fatigue_life(resistor(size, {"load.delta_t": swing}))["lives"]
    return {law: lives[law]["characteristic"] for law in _LAWS}


def _case(test: dict[str, Any]) -> Case:
    cycle = {key: (_UNSTATED | test)[key] for key in ("low", "high", "ramp", "dwell")}
    return resistor(test["size"], {"cycle": cycle})


def mesh_check(runner: Runner) -> Table:
    """Return what the coarsest mesh costs on the first test of each size."""
    tests = published("blattau_hillman")["tests"]
    cases = [_case(next(test for test in tests if test["size"] == size)) for size in RESISTORS]
    solved = rough_cycles(runner, cases), settled_cycles(runner, cases, TOLERANCE)
    columns = [
        Column("size", "Size"),
        Column("coarsest", "Coarsest mesh, MPa", ".3f"),
        *with_error("energy", "Refined and settled, MPa", ".3f"),
    ]
    rows = [
        {"size": size, "coarsest": rough["energy"]} | shown(fe, columns)
        for size, rough, fe in zip(RESISTORS, *solved, strict=True)
    ]
    return Table("mesh", "The mesh on which the resistor tests are solved", columns, rows)


def _tests(results: list[dict[str, Any]], table_4: dict[str, Any], runner: Runner) -> Table:
    cases = list(map(_case, results))
    solved = rough_cycles(runner, cases)
    rows = []
    for test, case, fe in zip(results, cases, solved, strict=True):
        size, swing = test["size"], test["high"] - test["low"]
        row = {**test, "swing": swing, **_predicted(size, swing)}
        row["printed"] = table_4[size]["syed"] * row["syed"] / _predicted(size, 180)["syed"]
        means = {law: fe[law] for law in _CREEP}
        for key, form in zip(_LOOPS, ("calibrated", "clech"), strict=True):
            means[key] = hysteresis_loop(case.changed({"loop.model": form}))["indicative_mean_life"]
        row |= {key: characteristic_life(n, "mean", WEIBULL_SLOPE) for key, n in means.items()}
        rows.append(row | {"creep_energy": fe["energy"], "ratio": test["eta"] / row["syed"]})
    columns = [
        Column("by", "Tested by"),
        Column("reference", "Paper's reference"),
        Column("size", "Size"),
        Column("low", "Low, C"),
        Column("high", "High, C"),
        Column("eta", "Test, cycles"),
        Column("beta", "Slope", ".2f"),
        *(Column(law, f"{name}, cycles", ".0f") for law, name in _LAWS.items()),
        Column("ratio", "Test / Syed", ".2f"),
        Column("printed", "Scaled from Table 4, cycles", ".0f"),
        *(Column(key, f"{name}, cycles", ".0f") for key, name in (_LOOPS | _CREEP).items()),
        Column("creep_energy", "Creep energy, MPa", ".3f"),
    ]
    return Table("tests", "Characteristic lives: the paper's Table 1 and ours", columns, rows)


def _counts(tests: Table) -> Table:
    rows = []
    routes = _LAWS | {"printed": "Syed, scaled from Table 4"} | _LOOPS | _CREEP
    for key, name in routes.items():
        ratios = tests.ratios("eta", key)
        inside = sum(1 / BAND <= ratio <= BAND for ratio in ratios)
        spread = {"bias": geometric_mean(ratios), "least": min(ratios), "most": max(ratios)}
        rows.append({"route": name, "tests": len(ratios), "inside": inside, **spread})
    columns = [
        Column("route", "Prediction"),
        Column("tests", "Tests"),
        Column("inside", f"Within {BAND:g}x"),
        Column("bias", "Test / prediction, geometric mean", ".2f"),
        Column("least", "Least", ".3g"),
        Column("most", "Most", ".3g"),
    ]
    return Table("band", "Test results inside the band", columns, rows)


def _table_4(table_4: dict[str, Any]) -> Table:
    """Each printed value beside ours, and beside what the likely slip would give."""
    rows = []
    for size, printed in table_4.items():
        result = fatigue_life(resistor(size))
        ours: dict[str, Any] = {**result, **{law: result["lives"][law]["cycles"] for law in _LAWS}}
        pad = resistor(size).specimen.pad
        thicker = fatigue_life(resistor(size, {"joint.standoff": 0.127}))["shear_strain"]
        slips = {
            "shear_strain": ("A joint of 0.127 mm, not 0.1016", thicker),
            "shear_stress": ("Force over the whole pad", result["force"] / pad.length / pad.width),
            "energy": ("Its stress x our strain", printed["shear_stress"] * ours["shear_strain"]),
        }
        to_characteristic = result["lives"]["syed"]["characteristic"] / ours["syed"]
        for law, life in zip(_LAWS, (syed_life, zhang_dasgupta_life), strict=True):
            cause = "Its energy, and a mean life made characteristic"
            slips[law] = (cause, life(printed["energy"]) * to_characteristic)
        for key, label in _QUANTITIES.items():
            values = {"printed": printed[key], "ours": ours[key], "ratio": printed[key] / ours[key]}
            cause, explained = slips[key]
            rows.append(
                {"size": size, "quantity": label, **values, "cause": cause, "explained": explained}
            )
    columns = [
        Column("size", "Size"),
        Column("quantity", "Quantity"),
        Column("printed", "Table 4", ".4g"),
        Column("ours", "Equations 4 to 8", ".4g"),
        Column("ratio", "Printed / ours", ".3f"),
        Column("cause", "Likely cause"),
        Column("explained", "Which gives", ".4g"),
    ]
    return Table("table-4", "The worked example, -55 to 125 C", columns, rows)


def _swings() -> Table:
    rows = [
        {"size": size, "swing": swing, **_predicted(size, swing)}
        for size in RESISTORS
        for swing in SWINGS
    ]
    columns = [Column("size", "Size"), Column("swing", "Swing, K")]
    columns += [Column(law, f"{name}, cycles", ".0f") for law, name in _LAWS.items()]
    return Table("swing", "Characteristic life against temperature swing", columns, rows)


def _band_plot(tests: Table) -> Plot:
    lives = tests.values("eta")
    ends = [min(lives) / 1.2, max(lives) * 1.2]
    names = _LAWS | {BY_ENERGY: _CREEP[BY_ENERGY], "loop": _LOOPS["loop"]}
    series = [
        *tests.curves("eta", names, "points"),
        Series("Equal", ends, ends, "line"),
        Series(f"{BAND:g} times", ends, [BAND * end for end in ends], "dashed"),
        Series(f"1/{BAND:g}", ends, [end / BAND for end in ends], "dashed"),
    ]
    labels = "Tested characteristic life, cycles", "Predicted, cycles"
    return Plot("Prediction against test", *labels, series, log_x=True, log_y=True)


def _swing_plot(swings: Table, tests: Table) -> Plot:
    series = []
    for size in RESISTORS:
        ours, tested = swings.where("size", size), tests.where("size", size)
        series += ours.curves("swing", {"syed": f"{size}, Syed"}, "line")
        series += ours.curves("swing", {"zhang-dasgupta": f"{size}, Zhang and Dasgupta"}, "dashed")
        series += tested.curves("swing", {"eta": f"{size}, tests"}, "points")
    return Plot("Life against swing", "Swing, K", "Characteristic life, cycles", series, log_y=True)


STUDY = Study(
    "Thermal fatigue of chip resistors against test",
    "Blattau and Hillman, Tables 1 and 4 and Figures 5 and 6",
    300,
    run,
)
