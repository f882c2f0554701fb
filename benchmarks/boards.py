"""Whole boards: real files, CalculiX's solids, the error estimate, time against size, asking again.

    python benchmarks/boards.py files FOLDER
    python benchmarks/boards.py estimate FOLDER
    python benchmarks/boards.py solids BOARD.kicad_pcb [SIZE]
    python benchmarks/boards.py size
    python benchmarks/boards.py again

FOLDER holds .kicad_pcb files, such as those of Debian's kicad-demos. SIZE is that of the solid's
elements, in mm.
"""

import json
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
import shapely
from measure import measure

import chipcal
from chipcal.board.cases import board_case
from chipcal.board.cautions import NEAR, clear_places
from chipcal.board.loadings import place_fixture
from chipcal.board.model import BoardModel
from chipcal.fem.models.plate.solve import PlateModel, largest_strain
from chipcal.inputs.boards.fixture import read_fixture
from chipcal.inputs.boards.kicad import read_kicad
from chipcal.models.registry import find_model

sys.path.append(str(Path(__file__).resolve().parent.parent / "scripts"))
import kicad_files as drawing
from solid_board import solid_strains


def fixtures(path):
    """Three ways to hold any board, each with a push near its middle."""
    layout = read_kicad(path)
    region = layout.pieces[0]
    left, low, right, high = region.bounds
    inner = region.buffer(-4)

    def near(x, y):
        wanted = shapely.Point(left + x * (right - left), low + y * (high - low))
        return list(shapely.shortest_line(inner, wanted).coords[0])

    push = {"at": near(0.45, 0.55), "diameter": 6, "force": 20}
    corners = [near(x, y) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))]
    supports = {
        "hinged": {"edge": "all", "kind": "hinge"},
        "resting": {"edge": "all", "kind": "rest"},
        "screwed": {"at": corners, "diameter": 6, "kind": "clamp"},
    }
    return layout, {name: {"support": each, "push": push} for name, each in supports.items()}


def model(layout, fixture, settings=None):
    """The region, board and load case, and the chips' places or else some spread over the board."""
    region, [loading] = place_fixture(read_fixture(fixture), layout)
    board = board_case(chipcal.read_case(settings or {}), layout).specimen.board
    places = np.array([(chip.at.real, chip.at.imag) for chip in layout.chips])
    if not len(places):
        places = clear_places(region, [loading], board.thickness)
    return region, board, loading, places[shapely.contains_xy(region, *places.T)]


def files(folder):
    paths, read, solved = sorted(Path(folder).rglob("*.kicad_pcb")), 0, 0
    for path in paths:
        try:
            layout, ways = fixtures(path)
            read, met = read + 1, []
            print(f"{path.name:40} {len(layout.chips):5} chips", end="")
            for name, fixture in ways.items():
                started = time.perf_counter()
                with tempfile.TemporaryDirectory() as out:
                    result = chipcal.board_risk(path, fixture=fixture, out=out)
                met.append(result["converged"])
                seconds = time.perf_counter() - started
                print(f"  {name} {result['plate']['error']:.1%} {seconds:4.1f} s", end="")
            solved += all(met)
            print(flush=True)
        except (chipcal.InputError, chipcal.SolveError) as error:
            print(f"\n{path.name}: {error}")
    print(f"{len(paths)} files, {read} read, {solved} solved to the tolerance in all three ways")


def estimate(folder):
    """The true error is taken from a solve to a twentieth of the tolerance."""
    rows = []
    for path in sorted(Path(folder).rglob("*.kicad_pcb")):
        layout, ways = fixtures(path)
        for name, fixture in ways.items():
            region, board, loading, places = model(layout, fixture)
            usual, fine = (
                PlateModel(region, board).solve([loading], places, t) for t in (0.02, 0.001)
            )
            error = largest_strain(usual.strains - fine.strains).max()
            rows.append((usual.error, error / largest_strain(fine.strains).max()))
            print(f"{path.name:40} {name:8} estimate {rows[-1][0]:.2%}, true {rows[-1][1]:.2%}")
    estimated, true = np.transpose(rows)
    print(f"Covered in {(estimated >= true).sum()} of {len(rows)}; at worst {true.max():.2%}")


def solids(file, size="1.0"):
    layout, ways = fixtures(Path(file))
    trials = [("hinged", "FR-4", False), ("screwed", "FR-4", False)]
    trials += [("screwed", "FR-4 woven", False), ("screwed", "FR-4 woven", True)]
    for way, material, faces_only in trials:
        region, board, loading, places = model(layout, ways[way], {"board.material": material})
        plate = PlateModel(region, board).solve([loading], places, 0.02)
        top, bottom, sag = solid_strains(region, board, loading, places, float(size), faces_only)
        own = plate.strains[0]
        errors = np.maximum(largest_strain(top + own), largest_strain(bottom - own))
        errors /= largest_strain(bottom).max()
        touched = shapely.GeometryCollection([each.shape for each in loading.contacts])
        far = ~shapely.dwithin(touched, shapely.points(places), NEAR * board.thickness)
        print(
            f"{way}, {material}{', gripped by its faces' * faces_only}: at worst "
            f"{errors[far].max():.1%} of the peak at {far.sum()} chips, and "
            f"{errors[~far].max(initial=0):.1%} at {(~far).sum()} near a contact; deflection "
            f"{plate.responses[0].values[:, 0].max() / sag - 1:+.1%}",
            flush=True,
        )


def large_board(count):
    """A square of 300 mm with nine screw holes, and chips of five sizes on both sides."""
    random = np.random.default_rng(0)
    holes = [(x, y) for x in (10, 150, 290) for y in (10, 150, 290)]
    items = [drawing.shape("rect", start=(0, 0), end=(300, 300))]
    items += [drawing.hole(f"H{n}", *at) for n, at in enumerate(holes, 1)]
    places = random.uniform(3, 297, (2 * count, 2)).round(2)
    places = places[np.linalg.norm(places[:, None] - holes, axis=2).min(axis=1) > 5][:count]
    for n, (x, y) in enumerate(places.tolist()):
        size = random.choice(["0402", "0603", "0805", "1206", "1210"])
        angle, side = 45 * int(random.integers(4)), random.choice(["F", "B"])
        items.append(drawing.chip(f"{'CR'[n % 2]}{n + 1}", size, x, y, angle, side))
    return drawing.board(items)


def size():
    push = "[[push]]\nat = [80, 90]\ndiameter = 8\nforce = 30\n"
    ways = {"screwed": 'hole = "H*"\nkind = "clamp"', "resting": 'edge = "all"\nkind = "rest"'}
    command = [sys.executable, "-m", "chipcal", "board", "large.kicad_pcb", "--json"]
    for name, support in ways.items():
        first = None
        for count in (500, 2000, 8000):
            with tempfile.TemporaryDirectory() as folder:
                Path(folder, "large.kicad_pcb").write_text(large_board(count))
                Path(folder, "fixture.toml").write_text(f"[[support]]\n{support}\n{push}")
                used = measure([*command, "--fixture", "fixture.toml", "--out", "out"], folder)
            first, plate = first or used.seconds, json.loads(used.output)["plate"]
            print(
                f"{name}, {count} chips: {used.seconds:.1f} s, {used.seconds / first:.1f} times "
                f"the first, {used.gigabytes:.2f} GB, {plate['dofs']} unknowns"
            )


def again():
    with tempfile.TemporaryDirectory() as folder:
        (large := Path(folder, "large.kicad_pcb")).write_text(large_board(2000))
        example = Path(__file__).parent.parent / "examples" / "board" / "sensor.kicad_pcb"
        for path, at in ((example, [145, 80]), (large, [80, 90])):
            _ask_again(path, at)


def _ask_again(path, at):
    """Each later question is asked with a loose tolerance, so that the first mesh must serve."""
    screws, push = {"hole": "H*", "kind": "clamp"}, {"at": at, "diameter": 8, "force": 30}
    first, elsewhere = {"support": screws, "push": push}, [at[0] - 9, at[1] + 6]
    board = BoardModel(read_kicad(path), chipcal.read_case({}), find_model("applet", "flex"))
    board.ask(read_fixture(first))
    started = time.process_time()
    chipcal.board_risk(path, fixture=first)
    fresh = time.process_time() - started
    print(f"{path.name}: board_risk takes {fresh:.2f} s of CPU")
    pin, moved = {"at": elsewhere, "diameter": 3, "kind": "rest"}, list(board.layout.chips)
    moved[0] = replace(moved[0], at=moved[0].at + 4)
    questions = {
        "another force": ({"push": push | {"force": 50}}, None),
        "a push elsewhere": ({"push": push | {"at": elsewhere}}, None),
        "a further pin": ({"support": [screws, pin]}, None),
        "a chip elsewhere": ({}, moved),
    }
    for name, (change, chips) in questions.items():
        started = time.process_time()
        result, _ = board.ask(read_fixture(first | change), chips, tolerance=np.inf)
        seconds, error = time.process_time() - started, result["plate"]["error"]
        print(f"  {name}: {seconds:.2f} s, {seconds / fresh:.0%} of that; error {error:.1%}")


if __name__ == "__main__":
    tasks = {task.__name__: task for task in (files, estimate, solids, size, again)}
    if len(sys.argv) < 2 or sys.argv[1] not in tasks:
        sys.exit(__doc__)
    tasks[sys.argv[1]](*sys.argv[2:])
