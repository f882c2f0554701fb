"""Tell which gauges are the three grids of a rosette, and at what angles they lie."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

from chipcal.inputs.tables.headings import plain_name
from chipcal.notices import notify
from chipcal.specimen.errors import refuse, suggest

LAYOUTS = {"rectangular": (0.0, 45.0, 90.0), "delta": (0.0, 60.0, 120.0)}
_MARKED_ANGLES = [
    *LAYOUTS.values(),
    *((-45, 0, 45), (45, 90, 135), (0, 135, 225), (0, 90, 225)),
    *((-60, 0, 60), (0, 120, 240), (30, 90, 150)),
]
_ANGLE = re.compile(r"(?<![\d.])((?<![^\W_])-|\+)?\d{1,3}(?!\d|\.\d)(\s*(?:°|deg(?:rees)?))?", re.I)
# A grid's letter or number: "R1A", "SG_b", "eC"; "U1_e1", "R1 grid 2", "R1_3", "Strain(1,2)".
_LETTER = re.compile(r"(?:(?<![^\W\d_])|(?<=\b[eε])|(?<=_[eε]))[a-d](?![^\W_])|^[a-d](?=\d)", re.I)
_NUMBER = re.compile(
    r"(?:(?<![^\W\d_])(?:e|ε|eps|grid)[\s_]?|(?<=\d)[\s_.,-]g?|(?<=rosette)[\s_.(-]?)[0-4](?!\d)",
    re.I,
)
_ENDS = " _.,@-+/'()[]<>"
# A scanner puts its own number for each channel before the name, or after it.
_CHANNEL = re.compile(r"^(?:ch(?:an)?\s*\d+|\d[01]\d)[\s:-]+(?=<?[^\W\d]\S)| ch=\d+$", re.I)
_AXES = {"x": "0", "y": "90"}
_AXIS_OR_ANGLE = re.compile(rf"{_ANGLE.pattern}|(?<![^\W\d_])[xy](?![^\W_])", re.I)


@dataclass(frozen=True)
class Rosette:
    """Three gauges by name, and their angles in degrees. `assumed` if nothing states those."""

    grids: tuple[str, ...]
    angles: tuple[float, ...]
    assumed: bool = False


def find_rosettes(
    gauges: Sequence[str], declared: Mapping[str, str | Sequence[str]]
) -> dict[str, Rosette]:
    """Return the rosettes by name. Those that are `declared` come first."""
    found = dict(_by_angle(gauges))
    found |= _by_order(single_gauges(gauges, found))
    found = dict(_side_by_side(single_gauges(gauges, found))) | found
    for name, words in declared.items():
        known = next((each for each in found if plain_name(each) == plain_name(name)), None)
        rosette = _declared(name, words, gauges, found.pop(known) if known else None)
        if rosette:
            found = {k: each for k, each in found.items() if not {*each.grids} & {*rosette.grids}}
            found[name] = rosette
    for name, rosette in found.items():
        if rosette.assumed:
            notify("rosette-assumed", "log", rosette=name, grids=rosette.grids)
    if not declared:
        _check_singles(single_gauges(gauges, found))
    return found


def single_gauges(gauges: Iterable[str], rosettes: Mapping[str, Rosette]) -> list[str]:
    grids = {grid for rosette in rosettes.values() for grid in rosette.grids}
    return [gauge for gauge in gauges if gauge not in grids]


def _declared(
    name: str, given: str | Sequence[str], gauges: Sequence[str], known: Rosette | None
) -> Rosette | None:
    """Read "G1,G2,G3", with a layout or three angles after it, or just a layout or "none"."""
    words = re.split(r",(?![^(]*\))", given) if isinstance(given, str) else list(given)
    words = [str(word).strip() for word in words]
    grids, layout = (words[:3], words[3:]) if len(words) >= 3 else ([], words)
    spellings = {plain_name(gauge): gauge for gauge in gauges}
    for grid in grids:
        if plain_name(grid) not in spellings:
            raise refuse("rosette", f"{grid!r} is no gauge of the log. {suggest(grid, gauges)}")
    if not grids and known is None:
        raise refuse("rosette", f'{name!r} is not in the log. Name its grids: "{name}=G1,G2,G3".')
    own = known.grids if known and not grids else tuple(spellings[plain_name(g)] for g in grids)
    kind = layout[0].lower() if len(layout) == 1 else "" if layout else "rectangular"
    if kind == "none":
        return None
    try:
        angles = LAYOUTS.get(kind) or tuple(map(float, layout))
    except ValueError:
        angles = ()
    apart = all(5 <= (a - b) % 180 <= 175 for a, b in combinations(angles, 2))
    if len(set(own)) != 3 or len(angles) != 3 or not apart:
        raise refuse(
            "rosette",
            f"{name!r} needs three gauges, and then may have delta or three angles that point "
            f'different ways, as in "{name}=G1,G2,G3,delta" or "{name}=G1,G2,G3,0,45,90".',
        )
    return Rosette(own, angles)


def _families(gauges: Sequence[str], mark: re.Pattern[str]) -> dict[str, dict[str, str]]:
    """Group the names that differ in just one mark. Each family gives its gauges by that mark."""
    families: dict[tuple[str, str], dict[str, str]] = {}
    for gauge in gauges:
        name = _CHANNEL.sub("", gauge).lstrip("<")
        for match in mark.finditer(name):
            around = name[: match.start()].rstrip(_ENDS), name[match.end() :].strip(_ENDS)
            families.setdefault(around, {})[match[0].lower()] = gauge
    named: dict[str, dict[str, str]] = {}
    for (before, after), members in families.items():
        stem = f"{before}{')' * (before.count('(') > before.count(')'))} {after}".strip()
        if len(members) > len(named.get(stem or "rosette", ())):
            named[stem or "rosette"] = members
    return named


def _angles(members: Mapping[str, str]) -> dict[int, str]:
    return {
        int(re.sub(r"[^\d-]", "", _AXES.get(mark, mark))): gauge for mark, gauge in members.items()
    }


def _by_angle(gauges: Sequence[str]) -> Iterator[tuple[str, Rosette]]:
    for name, members in _families(gauges, _AXIS_OR_ANGLE).items():
        grids = _angles(members)
        # Among channels that are numbered 0 to 99, these are no angles.
        for angles in _MARKED_ANGLES if len(grids) <= 4 else ():
            if grids.keys() >= {*angles}:
                yield name, Rosette(tuple(grids[int(a)] for a in angles), tuple(map(float, angles)))
                break


def _side_by_side(gauges: Sequence[str]) -> Iterator[tuple[str, Rosette]]:
    """Neighbours that end in a layout's angles form a rosette, whatever else they are called."""
    for grids in zip(gauges, gauges[1:], gauges[2:], strict=False):
        ends = [re.fullmatch(r"(.*?)[\s_(-]+(\d+)\s*(?:°|deg)?\)?", grid) for grid in grids]
        angles = tuple(float(end[2]) for end in ends if end)
        if ends[0] and angles in LAYOUTS.values():
            yield ends[0][1], Rosette(grids, angles)


def _by_order(gauges: Sequence[str]) -> dict[str, Rosette]:
    found = {}
    for mark in (_LETTER, _NUMBER):
        for name, members in _families(gauges, mark).items():
            grids = tuple(members[key] for key in sorted(members))
            # With a fourth, they are just gauges that were counted.
            if "".join(key[-1] for key in sorted(members)) in ("abc", "123", "012"):
                layout = "delta" if "delta" in name.lower() else "rectangular"
                found[name] = Rosette(grids, LAYOUTS[layout], layout != "delta")
                gauges = [gauge for gauge in gauges if gauge not in grids]
    return found


def _check_singles(singles: Sequence[str]) -> None:
    for name, members in _families(singles, _ANGLE).items():
        for angles in LAYOUTS.values():
            missing = [angle for angle in angles if angle not in _angles(members)]
            if len(members) == 2 and len(missing) == 1:
                notify("rosette-incomplete", "log", rosette=name, angle=missing[0])
    if len(singles) >= 3:
        notify("single-gauges", "log", count=len(singles), gauges=singles)
