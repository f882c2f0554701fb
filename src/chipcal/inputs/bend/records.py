"""Bend tests as labs record them: one row a part, one row a step, or cracks beside survivors."""

import math
import re
from dataclasses import dataclass, replace

from chipcal.inputs.bend.apart import counted_apart, counts_apart, listed_apart, loads_apart
from chipcal.inputs.bend.loads import LOADS, Ends, load_columns, one_or_two, read_ends
from chipcal.inputs.bend.others import check_other_columns, count_column
from chipcal.inputs.bend.outcomes import EARLIER, SURVIVED, read_outcomes
from chipcal.inputs.bend.specimens import require_no_curve, without_statistics
from chipcal.inputs.bend.steps import MAX_SAMPLE, Row, step_columns, step_rows, whole_numbers
from chipcal.inputs.keys import base_unit
from chipcal.inputs.quantities import parse_named
from chipcal.inputs.results import FileRead
from chipcal.inputs.tables.headings import Column
from chipcal.inputs.tables.table import UNUSED, Roles, Table
from chipcal.notices import notify
from chipcal.specimen.errors import refuse, require_choice, require_within

KIND = "bend test"
MAX_ROWS = 20_000
# Neither is the strain along the chip, which is the load.
_OTHER_STRAIN = re.compile(r"\b(cross|shear) strain")
_TESTED = re.compile(r"(?:tested|sample size)[\s:=]+(\d{1,6})\b", re.I)


@dataclass(frozen=True)
class BendOptions:
    """What settles how a table is read. `fit_strength` explains each."""

    sample_size: int | None = None
    counts: str | None = None
    step: float | str | None = None
    cracked: str | None = None
    load: str | None = None


@dataclass(frozen=True)
class BendTest:
    """Rows of (low, high, count) in a `load` such as "deflection", and how they were read."""

    load: str
    rows: list[Row]
    reading: str
    read: FileRead


def read_bend_test(table: Table, options: BendOptions) -> BendTest:
    """Return the observations in a table."""
    if options.sample_size is not None:
        require_within("sample_size", options.sample_size, 1, MAX_SAMPLE)
    if options.load is not None:
        require_choice("load", options.load, LOADS)
    if others := [column for column in table.columns if _OTHER_STRAIN.search(column.name)]:
        notify("columns-unused", "data", columns=[column.heading for column in others])
        table = table.set_aside(others, UNUSED)
    load, columns = load_columns(table, options.load)
    apart = loads_apart(columns)
    table, roles = _with_units(table, apart or one_or_two(table, load, columns), load)
    table = without_statistics(table, list(roles))
    rows, reading = _observations(table, roles, load, bool(apart), options)
    check_other_columns(table, roles)
    cracks = sum(count for _, high, count in rows if high < math.inf)
    total = sum(count for *_, count in rows)
    if (stated := _TESTED.search("\n".join(table.preamble))) and int(stated[1]) > total:
        notify("more-tested-than-listed", "sample_size", tested=int(stated[1]), listed=total)
    note = f"{cracks:,} of {total:,} parts cracked"
    return BendTest(load, rows, reading, table.account(KIND, roles, [note]))


def _observations(
    table: Table, roles: Roles, load: str, apart: bool, options: BendOptions
) -> tuple[list[Row], str]:
    """Return the rows and how they were read. `roles` holds the loads, and gains other columns."""
    columns, kind = list(roles), LOADS[load][1]
    tallies = [] if apart else counts_apart(table, columns)
    if apart:
        reading = "one column lists cracks and the other survivors"
        rows = listed_apart(table, roles, kind)
    elif tallies:
        reading = "each row counts the parts that cracked and that survived at its load"
        rows = counted_apart(table, roles, tallies, kind)
    else:
        steps = step_columns(table, columns, bool(options.sample_size or options.counts))
        if not steps:
            require_no_curve(table, columns)
        ends = read_ends(table, columns, kind)
        if steps and all(low == high for low, high in ends):
            for name in ("step", "cracked"):
                if getattr(options, name) is not None:
                    raise refuse(name, "applies to one row a part. This table lists its own steps.")
            levels = [low for low, _ in ends]
            return step_rows(table, roles, steps, levels, options.sample_size, options.counts)
        reading = "each row gives the load at which its parts cracked"
        rows = _by_part(table, roles, ends, steps, options.cracked)
    if options.counts or (options.cracked is not None and (apart or tallies)):
        name = "counts" if options.counts else "cracked"
        raise refuse(name, f"does not apply to this table, in which {reading}.")
    rows = _in_steps(rows, columns[0], options.step, kind)
    return _with_unlisted(rows, load, options.sample_size), reading


def _with_units(table: Table, columns: list[Column], load: str) -> tuple[Table, Roles]:
    """Give bare columns of loads the unit that is stated above the table. Return their roles."""
    stated = table.stated_unit(LOADS[load][1])
    assumed = f"{'MPa' if load == 'stress' else base_unit(f'load.{load}')}, assumed"
    given = {column: replace(column, unit=column.unit or stated) for column in columns}
    roles = {column: (load, column.unit or assumed) for column in given.values()}
    return table.with_columns(given), roles


def _by_part(
    table: Table, roles: Roles, ends: Ends, steps: list[Column], cracked: str | None
) -> list[Row]:
    first = next(iter(roles))
    number = steps[0] if steps else count_column(table)
    weights = whole_numbers(table, number) if number else [1] * len(table)
    roles |= {number: ("count", "")} if number else {}
    column, outcomes = read_outcomes(table, roles, cracked)
    if column:
        meanings = dict(zip(table.text(column), outcomes, strict=True))
        roles[column] = ("; ".join(f"{k or 'blank'} = {v}" for k, v in [*meanings.items()][:4]), "")
    rows: list[Row] = []
    for index, ((low, high), outcome) in enumerate(zip(ends, outcomes, strict=True)):
        if outcome == SURVIVED:
            low, high = high if high < math.inf else low, math.inf
        elif high == 0:
            raise table.refuse(index, first, "a part cannot crack at no load. Delete the row.")
        rows.append((0.0 if outcome == EARLIER else low, high, weights[index]))
    return rows


def _in_steps(rows: list[Row], column: Column, step: float | str | None, kind: str) -> list[Row]:
    """With a step, a crack at one load becomes a crack within the step below it."""
    if step is None:
        exact = [(high, count) for low, high, count in rows if low == high]
        if sum(count for _, count in exact) >= 2 * len({value for value, _ in exact}) > 0:
            notify("loads-look-stepped", "step")
        return rows
    width = parse_named("step", step, kind, column.unit)
    if width <= 0:
        raise refuse("step", f"must be positive, not {width:g}.")
    return [
        (max(float(f"{high - width:.12g}"), 0.0) if low == high else low, high, count)
        for low, high, count in rows
    ]


def _with_unlisted(rows: list[Row], load: str, tested: int | None) -> list[Row]:
    listed = sum(count for *_, count in rows)
    if tested is None or tested == listed:
        return rows
    if tested < listed:
        raise refuse("sample_size", f"{tested} is fewer than the {listed} parts listed.")
    last = max(end for row in rows for end in row[:2] if end < math.inf)
    notify("unlisted-survivors", "sample_size", count=tested - listed, load=load, last=last)
    return [*rows, (last, math.inf, tested - listed)]
