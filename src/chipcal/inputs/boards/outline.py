"""Join loose lines into a board's outline, or say where they do not close."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree
from shapely import Geometry, Polygon

from chipcal.inputs.boards.curves import Points, xy
from chipcal.meshes.plate import GRID
from chipcal.specimen import InputError

# Ends as near as this, in mm, are one point. KiCad allows 0.01 or 0.02, by version.
JOIN = 0.02
MAX_POINTS = 50_000
MAX_SIZE = 2000.0
_SHORTEST_SIDE = 0.01
_NEIGHBOURS = 8


def place_text(x: float, y: float) -> str:
    return f"({round(x, 3):g}, {round(y, 3):g})"


def extent_text(shape: Geometry) -> str:
    left, top, right, bottom = shape.bounds
    return f"{place_text(left, top)} to {place_text(right, bottom)}"


def join_outline(paths: Sequence[Points]) -> Geometry:
    """Return the area inside the paths. A loop inside another is a cut-out."""
    lines = [shapely.LineString(xy(path)) for path in _with_ends_joined(paths)]
    lines = [line for line in lines if line.length > JOIN or not line.is_closed]
    if not lines:
        raise InputError("has no outline. Draw one on the layer Edge.Cuts.")
    # A line that is drawn twice, or over a part of another, becomes one.
    pieces = shapely.get_parts(shapely.union_all(lines, grid_size=GRID))
    meeting = Counter(piece.coords[end] for piece in pieces for end in (0, -1))
    forks = [place for place, count in meeting.items() if count > 2]
    if loose := [place for place, count in meeting.items() if count == 1]:
        raise InputError(f"the outline on Edge.Cuts is open: {_gap(loose, forks)}")
    if forks:
        raise InputError(
            f"lines on Edge.Cuts cross or branch at {place_text(*forks[0])}, so it is not clear "
            "what is board. Keep only closed loops that do not touch on that layer."
        )
    return shapely.build_area(shapely.multilinestrings(pieces))


def _with_ends_joined(paths: Sequence[Points]) -> list[Points]:
    if not paths:
        return []
    ends = np.concatenate([path[[0, -1]] / GRID for path in paths]).round() * GRID
    _, same, meeting = np.unique(ends, return_inverse=True, return_counts=True)
    count = len(ends)
    near = KDTree(xy(ends)).query(xy(ends), _NEIGHBOURS, distance_upper_bound=JOIN * 1.001)[1]
    # Only a loose end reaches out, or a curve that is drawn in tiny steps would shrink to a point.
    own, nth = np.nonzero((near < count) & (meeting[same] == 1)[:, None])
    links = coo_array((np.ones(len(own)), (same[own], same[near[own, nth]])), (len(meeting),) * 2)
    groups = connected_components(links, directed=False)[1][same]
    joined = ends[np.unique(groups, return_index=True)[1]][groups].reshape(-1, 2)
    return [np.array([a, *path[1:-1], b]) for path, (a, b) in zip(paths, joined, strict=True)]


def _gap(loose: list[tuple[float, float]], forks: list[tuple[float, float]]) -> str:
    if len(loose) == 1:
        return f"a line ends at {place_text(*loose[0])} and meets no other. Remove or extend it."
    distances, nearest = KDTree(loose).query(loose, 2)
    first = int(distances[:, 1].argmin())
    ends = " and ".join(place_text(*loose[index]) for index in (first, nearest[first, 1]))
    more = f" There are {len(loose)} loose ends in all." * (len(loose) > 2)
    crossing = f" Lines cross or branch at {place_text(*forks[0])}." if forks else ""
    return (
        f"there is a gap of {distances[first, 1]:.3g} mm between {ends}.{more}{crossing} Join the "
        "ends, or move a line that is no part of the outline to another layer."
    )


def pieces_of(area: Geometry, holes: Sequence[Polygon] = ()) -> list[Polygon]:
    """Return the separate pieces that the holes leave, largest first, without needless detail."""
    left, top, right, bottom = area.bounds
    if max(right - left, bottom - top) > MAX_SIZE:
        raise InputError(f"the board is larger than the limit of {MAX_SIZE:g} mm.")
    cut = shapely.difference(area, shapely.union_all(holes), grid_size=GRID)
    pieces = []
    for piece in shapely.get_parts(cut):
        if piece.area > 0.01:
            plain = shapely.remove_repeated_points(piece.simplify(2 * GRID), _SHORTEST_SIDE)
            pieces.append(plain if plain.is_valid else piece)
    if not pieces:
        raise InputError("the outline encloses no board.")
    return sorted(pieces, key=lambda piece: -piece.area)
