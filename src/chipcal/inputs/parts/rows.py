"""What one row of a parts list says: whether it is fitted, its size, kind, count and place."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace

from chipcal.inputs.parts.columns import BOTTOM, NO, NOT_FITTED, SIDES, TOP, YES, PartColumns
from chipcal.inputs.parts.footprints import Footprint, read_footprint
from chipcal.inputs.parts.lines import EITHER
from chipcal.inputs.parts.references import CAPACITOR, OTHER, RESISTOR, designators, kind_of
from chipcal.inputs.tables.headings import Column, plain_name
from chipcal.inputs.tables.table import Table
from chipcal.specimen import InputError
from chipcal.specimen.materials import DIELECTRICS, material_name
from chipcal.specimen.sizes import find_size

# Short marks count only where a value is expected.
NO_VALUE = re.compile(r"np|n/?f|open|(.*[/_ (-])?(n/?c|nm|nb|n\.[cmb]\.?)\)?", re.I)
_FITTED = re.compile("fit|pop|pla|mou|smd|smt|tht")
NO_CERAMIC = re.compile(
    r"(?<![a-z])tant|electroly|polymer|(?<!un)(?<!non-)(?<!non )polari[sz]ed|film cap"
    r"|cap\w* (film|alum(?!ina))",
    re.I,
)
_DIELECTRIC = re.compile(r"(?<![a-z0-9])[a-z][0-9op][a-z0](?![a-z0-9])", re.I)
_SIZE_IN_TEXT = re.compile(r"(?<![^\W_])0?\d{4}(?![^\W_]|[.,]\d| ?(?:[pnuµμ]F|ohm|Ω|V\b))", re.I)
_EAGLE_ANGLE = re.compile(r"S?(M?)S?R(\d+(?:\.\d+)?)")


def dielectric_in(texts: Iterable[str]) -> str | None:
    """Return the first dielectric that a part's texts name."""
    named = map(material_name, _DIELECTRIC.findall(" ".join(texts)))
    return next((name for name in named if name in DIELECTRICS), None)


class Row:
    """One row's cells by their column's index, and what they say."""

    def __init__(
        self, table: Table, columns: PartColumns, index: int, cells: dict[int, str]
    ) -> None:
        self.table, self.columns, self.index, self.cells = table, columns, index, cells
        self.names = tuple(designators(self.cell("ref")))
        # The heading that the row stands under, such as "bottom side".
        self.section = ""

    def cell(self, role: str) -> str:
        column = self.columns.one.get(role)
        return self.cells[column.index] if column else ""

    def filled(self, *roles: str) -> list[tuple[Column, str]]:
        """Return the columns with these roles that hold something here, each with its cell."""
        columns = (column for role in roles for column in self.columns.many[role])
        return [(c, self.cells[c.index]) for c in columns if self.cells[c.index] not in ("", "~")]

    @property
    def label(self) -> str:
        return self.cell("ref") or f"row {self.table.rows[self.index]}"

    def is_fitted(self) -> bool:
        if len(self.names) > 1 and NOT_FITTED.search(self.cell("ref")):
            problem = "marks some of its parts as not fitted. Give those a row of their own."
            raise self.table.refuse(self.index, self.columns.one["ref"], problem)
        for role, unfitted in (("fitted", NO), ("not fitted", YES)):
            for column, cell in self.filled(role):
                word = plain_name(cell)
                # KiCad repeats the heading, as in "Excluded from board".
                repeats = role == "not fitted" and word[:7] == column.name[:7]
                is_marked = NOT_FITTED.search(cell) or NO_VALUE.fullmatch(cell[:60])
                if word in unfitted or repeats or is_marked:
                    return False
                if word not in (*YES, *NO, "") and not _FITTED.match(word):
                    problem = f"{cell[:60]!r} does not say whether the part is fitted."
                    raise self.table.refuse(self.index, column, f"{problem} Write yes or no.")
        texts = [cell for _, cell in self.filled("value", "description")]
        texts += [self.cells[c.index] for c in (*self.columns.unknown, *self.columns.harmless)]
        texts += [self.cell("count"), self.cell("ref"), self.section]
        if NOT_FITTED.search(" | ".join(texts)):
            return False
        return not any(NO_VALUE.fullmatch(cell[:60]) for _, cell in self.filled("value"))

    def footprint(self, declared: Mapping[str, Footprint]) -> Footprint:
        """Return what the size and footprint columns say, or failing them the other texts."""
        described = [cell for _, cell in self.filled("description")]
        if any(map(NO_CERAMIC.search, described)):
            return Footprint(kind=OTHER)
        found = [self._footprint(*each, declared) for each in self.filled("size", "footprint")]
        sized = [each for each in found if each.size]
        if len({each.size for each in sized}) > 1:
            sizes = " and ".join(str(each.size) for each in sized)
            raise self.table.refuse(self.index, None, f"gives the sizes {sizes}. Correct one.")
        if any(each.kind == OTHER for each in found):
            return Footprint(kind=OTHER)
        # A value of four digits alone is a resistor's marking.
        described += [cell for _, cell in self.filled("value") if not cell.isdigit()]
        codes = (code for text in described for code in _SIZE_IN_TEXT.findall(text))
        sized = sized or [each for each in map(read_footprint, codes) if each.bare == each.size]
        return max(sized or found, key=lambda each: each.height or 0, default=Footprint())

    def _footprint(self, column: Column, cell: str, declared: Mapping[str, Footprint]) -> Footprint:
        if plain_name(cell) in declared:
            return declared[plain_name(cell)]
        metric = cell.isdigit() and column.unit.lower() in ("metric", "mm")
        try:
            return Footprint(find_size(cell + "M" * metric).code, bare=cell.zfill(4) * (not metric))
        except InputError as error:
            found = read_footprint(cell)
            is_code = cell == "1005" or (not found.size and re.fullmatch(r"\d{3,5}M?", cell))
            is_size = column in self.columns.many["size"] and not (found.size or found.kind)
            if (is_code or is_size) and self.kind(found) != OTHER:
                mend = f'Or give --footprint "{cell}=SIZE" or =skip.'
                raise self.table.refuse(self.index, None, f"{error} {mend}") from None
            return found

    def kind(self, footprint: Footprint) -> str:
        """The designator decides, since libraries lend a capacitor's footprint to a fuse."""
        kinds = {kind_of(name) for name in self.names}
        if len(kinds) > 1 and kinds & {CAPACITOR, RESISTOR}:
            problem = "groups parts of different kinds. Give each kind a row."
            raise self.table.refuse(self.index, self.columns.one["ref"], problem)
        own = kinds.pop() if len(kinds) == 1 else ""
        if footprint.kind == OTHER:
            return OTHER
        described = " ".join(cell for _, cell in self.filled("description")).lower()
        return own or footprint.kind or RESISTOR * bool(re.match(r"res(istor)?\b", described))

    def dielectric(self) -> str | None:
        return dielectric_in(cell for _, cell in self.filled("value", "description"))

    def count(self) -> int:
        column, text = self.columns.one.get("count"), re.sub(r"\s*\(\D*\)$", "", self.cell("count"))
        if column is None or not text:
            return len(self.names) or 1
        count = self.table.quantity(self.index, replace(column, unit=""), text, "number")
        if not (0 <= count <= 1e9 and float(count).is_integer()):
            raise self.table.refuse(self.index, column, f"must be a whole number, not {text[:20]}.")
        if 0 < count < len(self.names):
            problem = f"is {count:g}, but the row names {len(self.names)} parts."
            mend = f"Correct it, or give {column.option('ignore')}."
            raise self.table.refuse(self.index, column, f"{problem} {mend}")
        return int(count)

    def placing(self) -> tuple[float | None, str | None]:
        """Return the angle and the side."""
        one, text = self.columns.one, self.cell("angle")
        if eagle := _EAGLE_ANGLE.fullmatch(text):
            return float(eagle[2]), BOTTOM if eagle[1] else TOP
        angle = self.table.quantity(self.index, one["angle"], text, "angle") if text else None
        if "side" in one:
            column, sides = one["side"], SIDES | {"": EITHER}
        elif "mirror" in one:
            column = one["mirror"]
            sides = dict.fromkeys(("", *NO), TOP) | dict.fromkeys(("m", *YES), BOTTOM)
        else:
            return angle, SIDES.get(self.section)
        if (word := plain_name(self.cells[column.index])) not in sides:
            problem = f"{self.cells[column.index][:60]!r} is no side. Write top or bottom."
            raise self.table.refuse(self.index, column, problem)
        return angle, sides[word]


def table_rows(table: Table, columns: PartColumns) -> list[Row]:
    """Return the rows, each under its section. Designators that run on join the row above."""
    indices = [column.index for column in table.columns]
    rows: list[Row] = []
    section, last = "", None
    for index, cells in enumerate(zip(*map(table.text, table.columns), strict=True)):
        row = Row(table, columns, index, dict(zip(indices, cells, strict=True)))
        filled = list(filter(None, cells))
        if len(filled) == 1 and last and row.names and last.cell("ref").endswith(","):
            last.names += row.names
            last.cells[columns.one["ref"].index] += row.cell("ref")
            row.names, row.cells = (), dict.fromkeys(indices, "")
        elif len(filled) == 1 < len(cells) and not row.names:
            title = re.sub(r" (parts|components)$", "", plain_name(filled[0].strip(":*#=[] ")))
            is_section = len(title) > 2 and (title in SIDES or NOT_FITTED.fullmatch(title))
            section = title if is_section else ""
            if section:
                row.cells = dict.fromkeys(indices, "")
        else:
            row.section, last = section, row
        rows.append(row)
    return rows
