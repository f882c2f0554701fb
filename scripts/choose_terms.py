"""Choose which exponents a calibrated model has, and print them as a table of form.toml.

It follows the method that the manual describes, but is not the program that chose the shipped
forms. Of those it takes only the names of the terms and the number of constants. It uses no
held-out case. A run takes a few minutes of one core.
"""

import argparse
import json
import re
import sys
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from scipy.linalg import blas
from threadpoolctl import threadpool_limits

from chipcal.calibration.creep.fit import fit_loop, loop_objective
from chipcal.calibration.creep.results import read_creep_results
from chipcal.calibration.fe_results import read_results
from chipcal.calibration.fits import flex_objective, thermal_objective
from chipcal.calibration.form import FORM, starting_constants
from chipcal.calibration.targets import corrected_targets
from chipcal.calibration.terms import Objective, TermsProblem
from chipcal.fatigue.calibrated import SHIPPED_LOOP, shipped_loop
from chipcal.inputs.stored import values_of
from chipcal.output.files import write_files

# A weak pull towards coefficients of 1 and exponents of 0. Many groups are nearly products of
# others, and without it large exponents would cancel.
_PULL = 0.02
# A linearised problem holds only nearby. So its moves are damped, and the constants are fitted
# again once the true cost has grown this many times, or so many exponents have changed.
_DAMPING, _STRAYED = 0.1, 2.0
_KEPT_SHARE, _ADDED, _TRADED = 0.7, 12, 16
# The most steps of a fit that starts a search, that ends a stage, and that lies between.
_FIRST_STEPS, _STEPS, _FEW_STEPS = 20, 8, 2
_TRADING_ROUNDS = 10
_LOOP_ROLES = ("fitted", "coarse")


class Stepwise:
    """Stepwise regression on the linearised problem, by the sweep operator.

    Only the `candidates` can come and go. Those that are `chosen` are at their best values.
    """

    def __init__(self, problem: TermsProblem, moves: Any, chosen: Any, candidates: Any) -> None:
        _, gradient, curvature = problem.linearised(moves, candidates)
        curvature += _DAMPING**2 * np.eye(len(candidates))
        right = (curvature @ moves[candidates] - gradient)[:, None]
        self._table = np.asfortranarray(np.block([[curvature, right], [right.T, 0]]))
        self._candidates, self._size = candidates, len(moves)
        self._is_exponent = problem.is_exponent[candidates]
        self._is_in = np.zeros(len(candidates), bool)
        for index in np.flatnonzero(np.isin(candidates, chosen)):
            self._sweep(index)

    def add(self) -> int:
        """Take in the exponent that lowers the sum of squares most."""
        return self._sweep(np.argmax(np.where(self._is_in, -np.inf, self._worth())))

    def drop(self) -> int:
        """Leave out the exponent whose loss the other constants best make up for."""
        worth = np.where(self._is_in & self._is_exponent, self._worth(), np.inf)
        return self._sweep(np.argmin(worth))

    def solution(self) -> tuple[Any, Any]:
        """Return every constant's move, and the indices of those that are chosen."""
        moves, chosen = np.zeros(self._size), self._candidates[self._is_in]
        moves[chosen] = self._table[:-1, -1][self._is_in]
        return moves, chosen

    def _worth(self) -> Any:
        return self._table[:-1, -1] ** 2 / abs(self._table.diagonal()[:-1])

    def _sweep(self, index: Any) -> int:
        column, pivot = self._table[:, index].copy(), self._table[index, index]
        self._table = blas.dger(-1 / pivot, column, column, a=self._table, overwrite_a=True)
        self._table[:, index] = self._table[index] = column / abs(pivot)
        self._table[index, index] = -1 / pivot
        self._is_in[index] = not self._is_in[index]
        return int(index)


class Search:
    """A form on its way to `count` constants. It starts as the best coefficients alone."""

    def __init__(
        self,
        objective: Objective,
        terms: Sequence[str],
        count: int,
        plain: Sequence[str] = (),
        say: Callable[[str], None] = lambda _: None,
    ) -> None:
        """The terms in `plain` take no exponent."""
        powers = [f"{t}^{group}" for t in terms if t not in plain for group in objective.groups]
        start = dict.fromkeys(terms, 1.0) | dict.fromkeys(powers, 0.0)
        if not len(terms) <= count < len(start):
            raise ValueError(f"--constants must be from {len(terms)} to {len(start) - 1}.")
        self._names, self._count, self._say = list(start), count, say
        self._problem, self._every = TermsProblem(objective, start, _PULL), np.arange(len(start))
        self._fit(np.zeros(len(start)), self._every[: len(terms)], _FIRST_STEPS)

    def prune(self) -> None:
        """Fit every exponent, and then drop the least useful ones."""
        self._fit(self._moves, self._every, _FIRST_STEPS)
        while len(self._chosen) > self._count:
            stepwise, size = self._stepwise(self._chosen), len(self._chosen)
            for _ in range(size - max(self._count, int(_KEPT_SHARE * size))):
                stepwise.drop()
                if self._has_strayed(stepwise):
                    break
            self._fit(*stepwise.solution(), _FEW_STEPS)
        self._fit(self._moves, self._chosen, _STEPS)

    def trade(self) -> None:
        """Swap exponents for better ones. After a round that does not pay, try half as many."""
        most = _TRADED
        for _ in range(_TRADING_ROUNDS):
            stepwise, before = self._stepwise(self._every), (self._moves, self._chosen, self._cost)
            trades = 0
            while trades < most and stepwise.add() != stepwise.drop():
                trades += 1
                if self._has_strayed(stepwise):
                    break
            if not trades:
                return
            self._fit(*stepwise.solution(), _STEPS)
            if self._cost >= before[-1]:
                (self._moves, self._chosen, self._cost), most = before, trades // 2

    def grow(self) -> None:
        """Add the most useful exponents, one by one."""
        while missing := self._count - len(self._chosen):
            stepwise = self._stepwise(self._every)
            for _ in range(min(missing, _ADDED)):
                stepwise.add()
            self._fit(self._moves, stepwise.solution()[1], _FEW_STEPS)
        self._fit(self._moves, self._chosen, _STEPS)

    def form(self) -> dict[str, float]:
        values = self._problem.constants(self._moves)
        return {self._names[index]: float(f"{values[index]:.4g}") for index in self._chosen}

    def _stepwise(self, candidates: Any) -> Stepwise:
        return Stepwise(self._problem, self._moves, self._chosen, candidates)

    def _has_strayed(self, stepwise: Stepwise) -> bool:
        return self._problem.cost(stepwise.solution()[0]) > _STRAYED * self._cost

    def _fit(self, moves: Any, chosen: Any, steps: int) -> None:
        self._moves, self._chosen = self._problem.minimise(moves, chosen, steps), chosen
        self._cost = self._problem.cost(self._moves)
        self._say(f"{len(chosen)} constants: cost {self._cost:.4g}")


def training_objective(model: str) -> Objective:
    """Return what the model's own fit minimises, on the fitted and coarse cases."""
    if model == "loop":
        return loop_objective(read_creep_results(_LOOP_ROLES))
    results, thermal = read_results(), model == "thermal"
    fine, coarse = (
        [row for row in rows if row.thermal == thermal and not row.held_out]
        for rows in (results.rows, results.coarse())
    )
    return (thermal_objective if thermal else flex_objective)(corrected_targets(fine, coarse))


def form_text(model: str, form: Mapping[str, float]) -> str:
    """Return the form as a table of form.toml."""
    entries: dict[str, list[str]] = {}
    for name, value in sorted(form.items()):
        term, _, group = name.partition("^")
        entries.setdefault(term, []).append(f"{group or 'coefficient'} = {value!r}")
    lines = (f"{term} = {{ {', '.join(each)} }}\n" for term, each in sorted(entries.items()))
    return f"[{model}]\n{''.join(lines)}"


def _replace_shipped(model: str, form: Mapping[str, float]) -> None:
    if model == "loop":
        table = fit_loop(read_creep_results(_LOOP_ROLES), dict(sorted(form.items())))
        path, text = SHIPPED_LOOP, json.dumps(table, indent=1) + "\n"
    else:
        old = FORM.read_text("utf-8")
        path, text = FORM, re.sub(rf"\[{model}\]\n(.+\n)+", form_text(model, form), old)
    write_files(path.parent, {path.name: text})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", choices=("flex", "thermal", "loop"))
    parser.add_argument("--constants", type=int, help="how many; by default as many as are shipped")
    parser.add_argument(
        "--write", action="store_true", help="replace the form in form.toml, or chip-loop.json"
    )
    options = parser.parse_args()
    model = options.model
    is_loop = model == "loop"
    shipped = values_of(shipped_loop()["constants"]) if is_loop else starting_constants(model)
    terms = [name for name in shipped if "^" not in name]
    count = len(shipped) if options.constants is None else options.constants

    def say(text: str) -> None:
        print(text, file=sys.stderr)

    try:
        # `rough` only corrects the coarse cases, and is no part of the loop itself.
        search = Search(training_objective(model), terms, count, ["rough"], say)
    except ValueError as error:
        parser.error(str(error))
    if is_loop:
        search.grow()
    else:
        search.prune()
        search.trade()
    form = search.form()
    common = len(form.keys() & shipped.keys()) - len(terms)
    say(f"{common} of its {count - len(terms)} exponents are in the shipped form.")
    print(form_text(model, form), end="")
    if options.write:
        _replace_shipped(model, form)


if __name__ == "__main__":
    # The order of sums, and so a close choice, would depend on the number of threads.
    with threadpool_limits(1):
        main()
