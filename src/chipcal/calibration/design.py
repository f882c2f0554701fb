"""A design space: what a calibration varies, and how far."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any

from chipcal.inputs.case import read_chip_case
from chipcal.inputs.keys import parse_value
from chipcal.inputs.quantities import parse_quantity
from chipcal.inputs.toml import read_toml
from chipcal.specimen import InputError
from chipcal.specimen.errors import naming, refuse, require_choice, require_within, suggest
from chipcal.specimen.laminate import LAMINATE_KEYS
from chipcal.specimen.lands import LANDS

Interval = tuple[float, float]
MAX_CASES = 10_000
MIN_FITTED = 30
MIN_HEATED = 6
_FILLETS = ("starved", "nominal", "bulbous")
_NAMES = {"sizes": "chip.size", "fillets": "joint.fillet", "lands": "pad.land"}
_EXPANDING = ("mismatch", "solder_cte", "board_cte")
_KINDS = {
    **dict.fromkeys(("chip_thickness", "board_thickness", "standoff", "widest_board"), "length"),
    **dict.fromkeys(("ceramic_modulus", "solder_modulus", "board_modulus"), "stress"),
    **dict.fromkeys((*_EXPANDING, "board_cte_through"), "expansion"),
}


@dataclass(frozen=True)
class Design:
    """What to vary and how far. docs/calibration.md describes each field."""

    fitted: int = 128
    coarse: int = 4096
    held_out: int = 256
    thermal: int = 160
    thermal_held_out: int = 96
    seed: int = 1
    sizes: tuple[str, ...] = (
        *("0201", "0402", "0603", "0805", "1206", "1210"),
        *("1808", "1812", "1825", "2220", "2225"),
    )
    fillets: tuple[str, ...] = _FILLETS
    lands: tuple[str, ...] = tuple(LANDS)
    outline: Interval = (0.94, 1.06)
    band: Interval = (0.8, 1.2)
    chip_thickness: Interval | None = None
    standoff: Interval = (0.01, 0.2)
    pad_length: Interval = (1.5, 2.5)
    pad_width: Interval = (0.85, 1.25)
    pad_reach: Interval = (-0.3, 0.6)
    board_thickness: Interval = (0.6, 3.2)
    narrowest_board: float = 2.0
    widest_board: float = 40.0
    laminates: float = 0.7
    laminate_stiffness: Interval = (0.28, 1.0)
    ceramic_modulus: Interval = (90e3, 340e3)
    solder_modulus: Interval = (24e3, 52e3)
    board_modulus: Interval = (14e3, 28e3)
    mismatch: Interval | None = (6e-6, 12e-6)
    solder_cte: Interval | None = (20e-6, 25e-6)
    board_cte: Interval | None = (14e-6, 18e-6)
    board_cte_through: Interval = (16e-6, 65e-6)
    # Case keys that every case shares.
    case: Mapping[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        require_within("fitted", self.fitted, MIN_FITTED, MAX_CASES)
        require_within("coarse", self.coarse, 0, MAX_CASES)
        require_within("held_out", self.held_out, 1, MAX_CASES)
        require_within("thermal", self.thermal, 0, MAX_CASES)
        if 0 < self.thermal < MIN_HEATED + 2:
            raise refuse("thermal", "must be 0, or at least 8 to fit and judge.")
        most = max(0, self.thermal - MIN_HEATED)
        require_within("thermal_held_out", self.thermal_held_out, min(1, most), most)
        require_within("seed", self.seed, 0, 2**32)
        require_within("narrowest_board", self.narrowest_board, 1, 100, "chip widths")
        require_within("widest_board", self.widest_board, 1, 300, "mm")
        require_within("laminates", self.laminates, 0, 1, hint="It is their share of the cases.")
        for reach in self.pad_reach:
            require_within("pad_reach", reach, -0.9, 10, "bands")
        for fillet in self.fillets:
            require_choice("fillets", fillet, _FILLETS)
        for land in self.lands:
            require_choice("lands", land, LANDS)


def read_design(source: Path | Mapping[str, Any]) -> Design:
    """Return the default design changed by a TOML file or a mapping."""
    tables = read_toml(source) if isinstance(source, Path) else source
    known = [each.name for each in fields(Design)]
    try:
        values = {}
        for written, value in tables.items():
            name = written.strip().lower()
            if name not in known:
                raise refuse(written, f"is not a key of a design. {suggest(name, known)}")
            values[name] = _read_field(name, value)
        return Design(**_implied(values) | values)
    except InputError as error:
        where = f"{source}: " if isinstance(source, Path) else ""
        raise InputError(f"{where}{error}", error.key) from None


def _implied(values: Mapping[str, Any]) -> dict[str, Any]:
    """The defaults that would overrule what a design says of its counts, pads or materials."""
    case = values.get("case", {})
    implied: dict[str, Any] = {}
    if "fitted" in values:
        implied["coarse"] = 0
    if "thermal" in values:
        implied["thermal_held_out"] = values["thermal"] // 4
    if values.keys() & {"pad_length", "pad_width", "pad_reach"} or case.keys() & {
        "pad.gap",
        "pad.land",
    }:
        implied |= {"lands": (), "pad_reach": (0.0, 0.0)}
    stated = {key.rpartition(".")[2] for key in case if key.startswith("materials.")}
    if "board.material" in case or stated & {"poisson", *LAMINATE_KEYS}:
        implied["laminates"] = 0.0
    if "board.material" in case or "cte" in stated:
        implied |= dict.fromkeys(_EXPANDING)
    return implied


def _read_field(name: str, value: Any) -> Any:
    items = list(value) if isinstance(value, list | tuple) else [value]
    if name == "case" and isinstance(value, Mapping):
        return dict(read_chip_case(value).values)
    if name == "case" or not (items or name == "lands"):
        raise refuse(name, "must be a table of case keys." if name == "case" else "is empty.")
    if name in _NAMES:
        return tuple(dict.fromkeys(parse_value(_NAMES[name], item) for item in items))
    if name in ("chip_thickness", *_EXPANDING) and value is None:
        return None
    with naming(name, name):
        numbers = [parse_quantity(item, _KINDS.get(name, "ratio")) for item in items]
    default = getattr(Design, name)
    if isinstance(default, int | float):
        if len(numbers) > 1 or type(default)(numbers[0]) != numbers[0]:
            raise refuse(name, f"must be one number like {default}.")
        return type(default)(numbers[0])
    signed = name == "pad_reach"
    if len(numbers) > 2 or numbers[0] > numbers[-1] or (numbers[0] <= 0 and not signed):
        raise refuse(name, f"must be one {'' if signed else 'positive '}value, or [low, high].")
    return numbers[0], numbers[-1]
