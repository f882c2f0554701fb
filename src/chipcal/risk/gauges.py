"""The peak strain that a part sees, from gauges that may lie on the other side of the board."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from chipcal.analytic.rosette import as_rectangular, principal_strain, strain_along
from chipcal.inputs.logs.strain import StrainLog
from chipcal.inputs.parts.columns import BOTTOM, SIDES, TOP
from chipcal.inputs.parts.lines import EITHER, Line
from chipcal.inputs.quantities import parse_named
from chipcal.inputs.tables.headings import plain_name
from chipcal.inputs.tables.table import Values
from chipcal.notices import notify
from chipcal.specimen.errors import refuse, require_within, suggest

# In "bottom left" the word is a place on the board, not its side.
_UNDERSIDE = re.compile(r"\b(bottom|bot|underside)\b(?! (left|right|edge|corner|cent|mid))")


@dataclass(frozen=True)
class Peak:
    """The largest tension along an axis, and where in the log it is."""

    gauge: str
    strain: float
    row: int
    time: str | None


class Gauges:
    """A log's gauges and rosettes, with the side and direction that each has on the board."""

    def __init__(
        self,
        log: StrainLog,
        sides: str | Mapping[str, str] | None = None,
        angles: float | Mapping[str, float | str] | None = None,
    ) -> None:
        self.log, self.places = log, log.places
        self._spellings = {plain_name(name): name for name in (*log.strains, *log.rosettes)}
        self._grids = {
            name: as_rectangular([log.strains[grid] for grid in rosette.grids], rosette.angles)
            for name, rosette in log.rosettes.items()
        }
        self._sides = self._by_gauge(sides)
        self._angles = {name: _degrees(angle) for name, angle in self._by_gauge(angles).items()}
        for side in self._sides.values():
            if plain_name(side) not in SIDES:
                raise refuse("gauge_side", f"must be top or bottom, not {side!r}.")
        self._peaks: dict[tuple[str, float | None, int], Peak] = {}

    def _by_gauge(self, given: Any) -> dict[str, Any]:
        """Spread one value over all gauges, and a rosette's over its grids. "" names the rest."""
        if given is None:
            return {}
        named = dict(given) if isinstance(given, Mapping) else {"": given}
        found = dict.fromkeys(self._spellings.values(), named.pop("")) if "" in named else {}
        for name, value in named.items():
            rosette = self.log.rosettes.get(self.named(name))
            found |= dict.fromkeys([self.named(name), *(rosette.grids if rosette else ())], value)
        return found

    def named(self, name: str) -> str:
        """Return the log's own spelling of a gauge's name."""
        if plain_name(name) not in self._spellings:
            raise refuse(
                "gauge", f"{name!r} is not in {self.log.table.path}. {suggest(name, self.places)}"
            )
        return self._spellings[plain_name(name)]

    def seen_by(self, line: Line) -> Peak:
        """Return the largest tension that a line's parts see, with notice of what was assumed."""
        names = [self.named(line.gauge)] if line.gauge else self.places
        peaks = (self._peak(name, *view) for name in names for view in self._views(name, line))
        peak = max(peaks, key=lambda peak: peak.strain)
        name = peak.gauge
        if len(names) > 1:
            notify("worst-gauge", "gauge")
        if name not in self._grids and (line.angle or 0) % 180:
            notify("single-gauge", "angle", gauge=name)
        if name in self._grids and line.rotated and name not in self._angles:
            notify("gauge-angle-assumed", "gauge_angle", gauge=name)
        if line.side == EITHER:
            notify("worse-side", "side")
        elif line.side and name not in self._sides:
            notify("gauge-side-assumed", "gauge_side", gauge=name, side=self._side(name))
        elif line.side is None:
            other = max(
                (self._peak(each, line.angle, -1) for each in names), key=lambda p: p.strain
            )
            if other.strain > 1.1 * peak.strain and other.strain > 0:
                notify("other-side-worse", "side", gauge=other.gauge, strain=other.strain)
        return peak

    def _side(self, name: str) -> str:
        if name in self._sides:
            return SIDES[plain_name(self._sides[name])]
        return BOTTOM if _UNDERSIDE.search(plain_name(name)) else TOP

    def _views(self, name: str, line: Line) -> list[tuple[float | None, int]]:
        """Return each direction in the rosette, and sign of its strain, that may be the part's."""
        own = self._side(name)
        # In pure bending the two faces are strained equally and oppositely.
        signs = (1, -1) if line.side == EITHER else (1,) if line.side in (None, own) else (-1,)
        if line.angle is None or not line.rotated:
            angles: list[float | None] = [line.angle]
        else:
            # Programs disagree on which way a part on the bottom turns, so both ways are tried.
            turns = (1,) if line.side in (None, TOP) else (1, -1)
            # A rosette on the bottom counts its angles the other way round, seen from the top.
            mirror = -1 if own == BOTTOM else 1
            angles = [mirror * (turn * line.angle - self._angles.get(name, 0)) for turn in turns]
        return [(angle, sign) for angle in angles for sign in signs]

    def _peak(self, name: str, angle: float | None, sign: int) -> Peak:
        """A gauge's peak at this angle; without one, a rosette's in its worst direction."""
        grids = self._grids.get(name)
        angle = None if angle is None or grids is None else angle % 180
        if (name, angle, sign) not in self._peaks:
            strains: Values
            if grids is None:
                strains = sign * self.log.strains[name]
            elif angle is None:
                strains = principal_strain(*(sign * grid for grid in grids))
                # Where a grid has no reading, the others still set a least value.
                read = [sign * self.log.strains[grid] for grid in self.log.rosettes[name].grids]
                least: Values = np.fmax.reduce(read)
                strains = np.where(np.isnan(strains), least, strains)
            else:
                strains = sign * strain_along(grids[0], grids[1], grids[2], angle)
            index, table = int(np.nanargmax(strains)), self.log.table
            clock = self.log.clocks.get(self.log.rosettes[name].grids[0] if grids else name)
            time = table.text(clock, [index])[0] if clock else None
            # Adding zero keeps a strain of nothing from printing as -0.
            peak = Peak(name, float(strains[index]) + 0.0, int(table.rows[index]), time)
            self._peaks[name, angle, sign] = peak
        return self._peaks[name, angle, sign]


def _degrees(given: float | str) -> float:
    angle = parse_named("gauge_angle", given, "angle")
    require_within("gauge_angle", angle, -360, 360, "degrees")
    return angle
