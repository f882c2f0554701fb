"""The verdicts on 1.4 sqrt(t) and (1.575 / t)^1.2, from the grid of sizes and boards."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from chipcal.analytic import applet
from chipcal.analytic.dissertation import spring_model
from chipcal.batch import Runner
from chipcal.calibration.costs import model_cost
from chipcal.calibration.wording import wording
from chipcal.models.registry import built_in_model
from chipcal.report.findings import Column, Findings, Headline, Plot, Series, Table
from chipcal.report.verdicts import MISFIT, Factor, percent
from chipcal.studies.catalogue.dissertation import board_forms as forms
from chipcal.studies.catalogue.dissertation import board_guess, flex, unstated
from chipcal.studies.catalogue.dissertation.board_forms import Fitted
from chipcal.studies.catalogue.dissertation.board_grid import (
    CHIPS,
    THICKNESSES,
    WIDTHS,
    Board,
    solve_boards,
)
from chipcal.studies.catalogue.dissertation.unstated import Reading

_READINGS = (Reading("low", wets_share=True), Reading("high"))
_VARIED = "the board's width, Poisson's ratios, and how much of the pad the fillet wets"
_FITS = (
    Column("width", "Board width"),
    Column("force_scale", "Fitted to force: scale", ".3g"),
    Column("force_exponent", "exponent", ".2f"),
    Column("force_misfit", "RMS left", ".0%"),
    Column("stress_scale", "Fitted to max stress: scale", ".3g"),
    Column("stress_exponent", "exponent", ".2f"),
    Column("stress_misfit", "RMS left", ".0%"),
    Column("penalty", "The applet's exponent", ".2f"),
    Column("hinged_misfit", "RMS of force with hinges", ".0%"),
)


def board_verdicts(runner: Runner) -> Findings:
    """Return the part of the study that rests on the grid."""
    boards = solve_boards(runner, WIDTHS, Reading())
    widths = board_guess.width_table(boards)
    best = boards[np.argmin(widths.values("misfit"))]
    # The dissertation's 3D results are far from its 2D ones, so its board was no strip.
    plausible = [best, *(board for board in boards if board is not best and board.width != 1)]
    plausible += [solve_boards(runner, [best.width], reading)[0] for reading in _READINGS]
    hinged = forms.fit_hinged(boards)
    rows = [_row(board, hinged) for board in boards]
    fits = Table("fits", "The best constants for each width", _FITS, rows)
    factors = _foundation_factors(plausible, hinged)
    misfit, kindest = min(fits.values("stress_misfit")), factors[0].misfit or 0.0
    ours = built_in_model("calibrated").function
    coupon = boards[-1]
    predicted = [ours(each)["stress"] for each in coupon.specimens]
    calibrated = forms.rms(np.log(predicted / coupon.fe["max_stress"]))
    count = sum(len(board.specimens) for board in boards)
    return Findings(
        summary=[
            f"To decide 1.4 sqrt(t) we solved {count} cases: {len(CHIPS)} chips on "
            f"{len(THICKNESSES)} thicknesses and {len(WIDTHS)} widths of board. Its best constants "
            f"leave the stress {percent(misfit)} RMS from FE or more, and the force "
            f"{percent(min(fits.values('force_misfit')))} or more. The kindest reading of what the "
            f"dissertation leaves unstated still leaves {percent(kindest)} in stress. The "
            f"constants change with the width, and a scale of {forms.RIGID:g} means that even a "
            "rigid grip gives too little force.",
            f"A form with three constants gives the force of all {count} cases within "
            f"{percent(hinged.misfit)} RMS. {forms.HINGED.format(*hinged.fit.values)}",
            _width_sentence(widths, best),
        ],
        tables=[fits, widths],
        plots=[_misfit_plot(coupon, hinged), _width_plot(widths)],
        factors=[*factors, _penalty_factor(plausible)],
        assumptions=[
            f"The grid's chips are {', '.join(CHIPS)}, at most 1.0 mm thick, on boards from "
            f"{THICKNESSES[0]:g} to {THICKNESSES[-1]:g} mm. It is solved on the coarsest mesh and "
            "scaled to a few fine solves, which leaves an estimated "
            f"{percent(best.error['force'])} in force and {percent(best.error['max_stress'])} in "
            "max stress.",
            board_guess.ASSUMPTION,
        ],
        headline=Headline(
            "The published correction for board thickness cannot be made to fit."
            if kindest > MISFIT
            else "The published correction for board thickness has a form that fits.",
            f"Over {count} chips and boards its best factors leave the stress {percent(misfit)} "
            "off on average (RMS), or more. The formula lets the board pull the chip but not bend "
            f"it. Ours does both, and on the widest board is {percent(calibrated)} off.",
        ),
    )


def _row(board: Board, hinged: Fitted) -> dict[str, float | str]:
    row: dict[str, float | str] = {"width": board.name}
    for measure in ("force", "stress"):
        found = forms.fit_foundation(board, measure)
        scale, exponent = found.fit.values
        row |= {f"{measure}_scale": scale, f"{measure}_misfit": found.misfit}
        if scale < 0.99 * forms.RIGID:
            row[f"{measure}_exponent"] = exponent
    return row | {
        "penalty": forms.fit_penalty(board).fit.values[0],
        "hinged_misfit": forms.rms(forms.hinged_errors(board, hinged.fit.values)),
    }


def _factor(name: str, key: str, found: Sequence[Fitted], index: int, board: Board) -> Factor:
    """The first of `found` is ours. A form is given the benefit of its best reading."""
    return Factor(
        name,
        flex.PUBLISHED[key],
        *found[0].fit.constant(index),
        f"the max stress of {len(board.specimens)} 3D cases on a board of {board.name}",
        **wording(key),
        span=unstated.span(each.fit.values[index] for each in found),
        unstated=_VARIED,
        misfit=min(each.misfit for each in found),
    )


def _foundation_factors(boards: Sequence[Board], hinged: Fitted) -> list[Factor]:
    found = [forms.fit_foundation(board, "stress") for board in boards]
    names = {
        "foundation_scale": "1.4 in 1.4 sqrt(t)",
        "foundation_exponent": "Exponent in 1.4 sqrt(t)",
    }
    better = (
        "Let the board bend the chip, and act over a width that grows with t: this study's form "
        f"with three constants gives the force within {percent(hinged.misfit)} RMS, and the "
        "calibrated model builds on it for the stress."
    )
    cost = model_cost(
        built_in_model("calibrated").function, built_in_model("dissertation").function
    )
    return [
        replace(_factor(name, key, found, index, boards[0]), better_form=better, cost=cost)
        for index, (key, name) in enumerate(names.items())
    ]


def _penalty_factor(boards: Sequence[Board]) -> Factor:
    found = [forms.fit_penalty(board) for board in boards]
    factor = _factor("Exponent in (1.575 / t)^1.2", "stress_exponent", found, 0, boards[0])
    ours = replace(applet.FACTORS, stress_exponent=factor.value)
    cost = model_cost(
        partial(spring_model, factors=ours), partial(spring_model, factors=applet.FACTORS)
    )
    return replace(factor, cost=cost, better_form="Use the calibrated model.")


def _width_sentence(widths: Table, best: Board) -> str:
    own, (strip, *_, coupon) = widths.by("width")[best.name], widths.rows
    common = min(widths.rows, key=lambda row: row["common_misfit"])
    chip = best.specimens[CHIPS.index("0805") * len(THICKNESSES)]
    return (
        f"The dissertation's 3D tables are best explained by a board of {best.name}, which is "
        f"{chip.board.width:.1f} mm for its 0805. That follows their trend with thickness within "
        f"{percent(own['misfit'])} RMS, against {percent(strip['misfit'])} for a strip and "
        f"{percent(coupon['misfit'])} for {coupon['width']}. With one scale for all sizes the best "
        f"is {common['width']}, at {percent(common['common_misfit'])}: no width explains how fast "
        "its stress grows with the chip's size."
    )


def _misfit_plot(board: Board, hinged: Fitted) -> Plot:
    published = [built_in_model("dissertation").function(s)["force"] for s in board.specimens]
    errors = {
        "As published": np.log(published / board.fe["force"]),
        "With hinges": forms.hinged_errors(board, hinged.fit.values),
    }
    series = [
        Series(name * (index == 0), THICKNESSES, (100 * np.expm1(row)).tolist())
        for name, logs in errors.items()
        for index, row in enumerate(logs.reshape(len(CHIPS), -1))
    ]
    title = f"Error in force on a {board.name} board, a line for each chip"
    return Plot(title, "Board thickness, mm", "Error, %", series)


def _width_plot(widths: Table) -> Plot:
    misfits = [100 * each for each in widths.values("misfit")]
    series = [Series("Misfit", widths.values("width"), misfits, "bars")]
    return Plot("Which board did the dissertation model?", "Board width", "RMS misfit, %", series)
