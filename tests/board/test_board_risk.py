import numpy as np
import pytest
from kicad_files import board, chip, footprint, hole, pad, shape
from solid_board import solid_strains

import chipcal
from chipcal import InputError
from chipcal.board.loadings import place_fixture
from chipcal.inputs.boards.fixture import read_fixture
from chipcal.inputs.boards.kicad import read_kicad
from chipcal.notices import collecting

# By beam theory, 20 mm from a rail under 10 N.
BEAM = 6 * 5 * 20 / (17000 * 40 * 1.6**2)
RAILS = [{"line": [[x, 30], [x, 70]], "kind": "hinge"} for x in (25, 115)]


def by_ref(result, key="strain"):
    return {part["ref"]: part[key] for part in result["parts"]}


def said(result, code):
    """The one notice of this code, with its values among its keys, or None."""
    [found] = [each | each["values"] for each in result["notices"] if each["code"] == code] or [
        None
    ]
    return found


@pytest.mark.slow
@pytest.mark.parametrize("model", ["applet", "calibrated"])
def test_on_the_standard_coupon_board_and_risk_agree(bend, model):
    options = {"model": model, "strength": "tdk"}
    result = bend(chip("C1", "1206", 70, 50), push={"displacement": -2}, tolerance=0.02, **options)
    [part] = result["parts"]
    case = {"chip.size": "1206", "pad.land": "nominal", "board.thickness": 1.6}
    same = chipcal.crack_risk(case | {"load.strain": part["strain"]}, **options)
    assert (part["stress"], result["ppm"]) == pytest.approx((same["stress"], same["ppm"]))
    # `risk` takes a beam. A plate curls across its width b, and that adds up to nu b^2 / 24 times
    # the curvature to the push's mean travel: 1.8 % of it.
    beam = chipcal.crack_risk(case | {"load.deflection": 2}, **options)
    assert part["strain"] == pytest.approx(beam["strain"], rel=0.018)
    assert said(result, "large-deflection") and said(result, "near-contact")["parts"] == ["C1"]


def test_side_and_direction_set_the_strain(bend):
    parts = [("C1", 0, "F"), ("C2", 0, "B"), ("C3", 90, "F"), ("C4", 60, "F"), ("C5", 180, "F")]
    result = bend(*(chip(ref, "0805", 45, 50, angle, side) for ref, angle, side in parts))
    strains = by_ref(result)
    # The rails hold the plate straight across, so it is a little stiffer than a beam.
    assert strains["C1"] == pytest.approx(BEAM, rel=0.02)
    assert strains["C5"] == pytest.approx(strains["C1"]) == -strains["C2"]
    assert -0.18 * BEAM < strains["C3"] < 0
    assert strains["C4"] == pytest.approx(strains["C1"] / 4 + 3 * strains["C3"] / 4, rel=1e-3)
    assert by_ref(result, "turned_strain")["C3"] == pytest.approx(strains["C1"])
    ppm = by_ref(result, "ppm")
    assert by_ref(result, "turned_ppm")["C3"] == pytest.approx(ppm["C1"]) and ppm["C2"] == 0
    assert by_ref(result, "principal_ppm")["C4"] == pytest.approx(ppm["C1"], rel=1e-4)
    assert [part["ref"] for part in result["parts"]][2:] == ["C4", "C3", "C2"]
    assert 1 - result["probability"] == pytest.approx(np.prod([1 - 1e-6 * p for p in ppm.values()]))
    assert not any(
        said(result, code) for code in ("near-contact", "large-deflection", "compressed")
    )


@pytest.mark.slow
def test_a_twist_stretches_one_diagonal_whichever_way_the_file_counts_y(coupon, write):
    """Three corners are pinned, and the one at the upper right, seen from the top, is pushed down.

    The diagonal through that corner arches, so on top it is stretched by 3 F / 2 G t^2.
    """

    def fixture(upper, lower):
        pins = {"at": [[20, upper], [20, lower], [120, lower]], "diameter": 0.5, "kind": "hinge"}
        return {"support": pins, "push": {"at": [120, upper], "diameter": 0.5, "force": 2}}

    drawn = coupon(chip("C1", "0805", 70, 50, 45), chip("C2", "0805", 70, 50, 135))
    rows = "Ref,Package,PosX,PosY,Rot,Side\nC1,C_0805,70,-50,45,top\nC2,C_0805,70,-50,135,top\n"
    placed = {"rectangle": "20,-30,120,-70", "case": {"board.thickness": 1.6}}
    gauge = write("gauges.csv", "name,x,y,side,angle,strain (ue)\nG1,70,50,top,45,80\n")
    first = chipcal.board_risk(drawn, fixture=fixture(30, 70), gauges=gauge)
    second = chipcal.board_risk(write("a.csv", rows), fixture=fixture(-30, -70), **placed)
    expected = 3 * 2 / (2 * 17000 / 2.36 * 1.6**2)
    for result in (first, second):
        # Shear along the free edges adds 0.63 t / b, which is 2.5 %, as in any bar's torsion.
        assert by_ref(result) == pytest.approx({"C1": expected, "C2": -expected}, rel=0.03)
        assert by_ref(result, "angle") == {"C1": 45, "C2": 135}
    [read] = first["gauges"]
    assert (read["computed"], read["measured"]) == pytest.approx((by_ref(first)["C1"], 80e-6))


def test_a_users_model_gets_each_chips_three_strains(bend):
    """A beam's strain e and its contraction, seen at an angle and then turned, by Mohr's circle."""
    seen = {"0603": [], "0805": []}

    def model(specimen):
        seen.get(specimen.chip.size, []).append(specimen.strains)
        return {"force": 1e4 * specimen.strain, "stress": 1e5 * specimen.strain}

    parts = chip("C1", "0603", 45, 50), chip("C2", "0805", 45, 50, 30)
    first = next(p for p in bend(*parts, model=model)["parts"] if p["ref"] == "C1")
    e, cross = first["strain"], first["cross_strain"]
    along, across, shear = (3 * e + cross) / 4, (e + 3 * cross) / 4, (cross - e) * 3**0.5 / 2
    expected = [(along, across, shear), (across, along, -shear), (e, cross, 0)]
    for size, wanted in (("0603", expected[2:]), ("0805", expected)):
        # The mesh is not symmetric, so a little shear is left on the beam's axis.
        assert all(pytest.approx(each, abs=1e-3 * e) in seen[size] for each in wanted)


def test_a_chip_along_a_twisted_board_has_shear_alone(bend):
    pins = {"at": [[20, 30], [20, 70], [120, 70]], "diameter": 0.5, "kind": "hinge"}
    fixture = {"support": pins, "push": {"at": [120, 30], "diameter": 0.5, "force": 2}}
    [part] = bend(chip("C1", "0805", 70, 50), fixture=fixture)["parts"]
    shear = 3 * 2 / (17000 / 2.36 * 1.6**2)
    found = [part[key] for key in ("strain", "cross_strain", "shear_strain", "principal_strain")]
    # The free edges add 2.5 %, as above.
    assert found == pytest.approx([0, 0, shear, shear / 2], rel=0.03, abs=0.001 * shear)


def test_the_strain_gate_takes_the_most_strained_part_not_the_likeliest_to_crack(bend):
    result = bend(chip("C1", "1206", 45, 50), chip("R1", "1206", 50, 50), max_strain=1.1 * BEAM)
    [limit] = result["limits"]
    assert result["parts"][0]["ref"] == "C1" and limit["parts"] == ["R1"] and not result["passed"]
    assert limit["value"] == pytest.approx(BEAM * 25 / 20, rel=0.02)


def test_a_part_is_near_a_contact_within_two_thicknesses(bend):
    result = bend(chip("C1", "0402", 73.1, 50), chip("C2", "0402", 66.7, 50))
    assert by_ref(result, "near") == {"C1": "push 1", "C2": None}


@pytest.mark.slow
def test_the_example_agrees_with_a_solid_in_calculix(ccx, examples):
    path = examples / "board" / "sensor.kicad_pcb"
    screws = [{"hole": ["H1", "H3", "H4"], "kind": "clamp"}]
    screws.append({"hole": "H2", "kind": "clamp", "displacement": -0.3})
    fixture = {"support": screws, "push": {"ref": "J1", "force": 30}}
    case = chipcal.read_case(
        {"board.material": "FR-4 woven", "board.thickness": 1.6, "board.planes": []}
    )
    result = chipcal.board_risk(path, fixture=fixture, case=case)
    region, [loading] = place_fixture(read_fixture(fixture), read_kicad(path))
    parts = result["parts"]
    places = np.array([(part["x"], part["y"]) for part in parts])
    top, bottom, sag = solid_strains(region, case.specimen.board, loading, places, 2.6)
    xx, yy, shear = np.where([[part["side"] == "top"] for part in parts], top, bottom).T
    angles = -np.radians([part["angle"] for part in parts])
    solid = xx * np.cos(angles) ** 2 + yy * np.sin(angles) ** 2 + shear * np.sin(2 * angles) / 2
    # Finer solids leave under 1 % of the peak. This coarse one adds as much of its own.
    assert [part["strain"] for part in parts] == pytest.approx(solid, abs=0.02 * abs(solid).max())
    assert result["load_cases"][0]["deflection"] == pytest.approx(sag, rel=0.02)


def test_each_part_takes_its_worst_load_case(bend):
    ram = {"at": [70, 50], "diameter": 8}
    cases = [{"name": name, "push": ram | {"force": f}} for name, f in (("up", -9), ("down", 3))]
    parts = chip("C1", "0805", 50, 50), chip("C2", "0805", 50, 50, side="B")
    result = bend(*parts, chip("C3", "0805", 50, 50, 90), fixture={"support": RAILS, "case": cases})
    assert by_ref(result, "load_case") == {"C1": "up", "C2": "down", "C3": "down"}
    # Turned, C3 lies as C1 does, and another load case is its worst.
    assert by_ref(result, "turned_strain")["C3"] == pytest.approx(by_ref(result)["C1"])
    assert by_ref(result)["C1"] == pytest.approx(3 * by_ref(result)["C2"])
    assert [case["part"] for case in result["load_cases"]] == ["C1", "C2"]
    forces = [each["force"] for each in result["load_cases"][0]["contacts"]]
    assert forces == pytest.approx([4.5, 4.5, -9])


@pytest.mark.slow
def test_a_push_by_displacement_is_the_force_that_gives_it(bend):
    def pushed(**how):
        fixture = {"support": RAILS, "push": {"at": [60, 40], "diameter": 6, **how}}
        return bend(chip("C1", "0805", 80, 50), fixture=fixture)

    by_force = pushed(force="1 kgf", side="bottom")
    travel = by_force["load_cases"][0]["contacts"][-1]["deflection"]
    by_travel = pushed(displacement=travel)
    assert travel < 0 < by_ref(by_force)["C1"] == pytest.approx(by_ref(by_travel)["C1"], rel=1e-4)
    assert by_travel["load_cases"][0]["contacts"][-1]["force"] == pytest.approx(-9.80665, rel=1e-4)


def test_a_push_cannot_pull(bend):
    pushes = [{"at": [x, 50], "diameter": 6, "displacement": d} for x, d in ((70, 1), (80, 0.1))]
    result = bend(fixture={"support": RAILS, "push": pushes})
    assert said(result, "push-idle")["pushes"] == ["push 2 at (80, 50)"]
    assert result["probability"] == 0 and said(result, "no-chips")
    assert 0 < result["plate"]["error"] < 0.05


@pytest.mark.slow
def test_the_case_overrides_the_files_board_but_not_its_pads(coupon):
    path = coupon(chip("C1", "0805", 45, 50), stack=[0.035, 0.2, 0.03, 1.07, 0.03, 0.2, 0.035])
    fixture = {"support": RAILS, "push": {"line": [[70, 30], [70, 70]], "force": -10}}
    own = chipcal.board_risk(path, fixture=fixture)
    assert by_ref(own)["C1"] == pytest.approx(
        BEAM * 17000 / own["plate"]["flexural_modulus"], rel=0.03
    )
    assert round(said(own, "planes-taken-as-solid")["gain"], 2) == 0.32
    thicker = chipcal.board_risk(path, fixture=fixture, case={"board.thickness": 3.2})
    assert thicker["plate"]["planes"] == pytest.approx([2 * own["plate"]["planes"][0]])
    case = {"board.thickness": 3.2, "board.planes": [], "materials.FR-4.modulus": 34000}
    changed = chipcal.board_risk(
        path,
        fixture=fixture,
        case=case | {"pad.gap": 1, "load.strain": 0, "load.shear_strain": 0.01},
    )
    assert by_ref(changed)["C1"] == pytest.approx(BEAM / 8, rel=0.02)
    assert by_ref(changed, "pad_gap") == {"C1": 0.9}
    assert said(changed, "pads-from-board")["key"] == "pad.gap"
    assert said(changed, "load-from-fixture")["keys"] == ["load.strain", "load.shear_strain"]


def test_odd_parts_are_kept_apart_mended_or_named(bend):
    wide = footprint(
        "C_0805", "C3", (50, 40), [pad(n, (x, 0), (0.5, 1.4)) for n, x in ((1, -1.3), (2, 1.3))]
    )
    twins = chip("C1", "0805", 45, 50), chip("C1", "1206", 55, 50), chip("C1 (2)", "0603", 35, 50)
    island = shape("rect", start=(130, 30), end=(140, 40))
    result = bend(*twins, wide, island, chip("C2", "0805", 135, 35), chip("R1", "0805", 45, 60))
    assert by_ref(result, "size") == {
        "C1": "0805",
        "C1 (3)": "1206",
        "C1 (2)": "0603",
        "C3": "0805",
        "R1": "0805",
    }
    assert by_ref(result, "material")["R1"] == "alumina" and by_ref(result, "pad_gap")["C3"] == 0.9
    assert said(result, "chips-off-board")["parts"] == ["C2"]
    assert said(result, "separate-pieces")["count"] == 2
    assert said(result, "designators-repeated")["parts"] == ["C1"]
    assert said(result, "pads-miss-chip")["parts"] == ["C3"]


def test_strains_that_the_models_ignore_are_warned_of(bend):
    result = bend(
        chip("C1", "1206", 60, 50, 90), chip("C2", "1206", 60, 50, side="B"), push={"force": -25}
    )
    assert result["ppm"] == 0 and result["principal_ppm"] > 1000
    assert said(result, "other-direction-worse")["parts"] == ["C1"]
    assert said(result, "large-compression")["parts"] == ["C2"]


def test_a_screws_head_is_its_land_or_is_said(write):
    items = [shape("rect", start=(0, 0), end=(50, 30)), hole("H1", 9, 9), hole("H2", 40, 9, land=0)]
    layout = read_kicad(write("a.kicad_pcb", board(items)))
    screws = [{"hole": "h*", "kind": "clamp"}, {"hole": "H1", "kind": "hinge", "diameter": 3.2}]
    fixture = read_fixture({"support": screws, "push": {"edge": "lower", "force": 1}})
    with collecting() as found:
        _, [loading] = place_fixture(fixture, layout)
    land, head, rim = (each.shape for each in loading.supports)
    areas = np.pi / 4 * (np.array([6, 1.8 * 3.2]) ** 2 - 3.2**2)
    assert [land.area, head.area] == pytest.approx(areas, rel=0.002)
    assert rim.length == pytest.approx(3.2 * np.pi, rel=0.01)
    assert loading.forces[0].shape.bounds == (0, 30, 50, 30)
    assert [(each.code, each.values["entry"]) for each in found] == [
        ("screw-head-assumed", "support 1")
    ]


def test_a_line_near_the_outline_is_the_outline_and_elsewhere_a_rail(coupon):
    edges = [[[19.9, 0], [19.9, 50]], [[60, 0], [60, 99]], [[0, 70], [30, 70], [30, 60]]]
    supports = [{"edge": edge, "kind": "hinge"} for edge in edges]
    fixture = read_fixture({"support": supports, "push": {"edge": "right", "force": 1}})
    with collecting() as found:
        _, [loading] = place_fixture(fixture, read_kicad(coupon()))
    bounds = [each.shape.bounds for each in loading.supports]
    assert bounds == [(20, 30, 20, 50), (60, 30, 60, 70), (20, 60, 30, 70)]
    assert {each.values["entry"]: each.values["length"] for each in found} == pytest.approx(
        {"support 2": 40, "support 3": 10}
    )


PUSH = {"at": [70, 50], "diameter": 5, "force": 1}


@pytest.mark.parametrize(
    ("support", "push", "message"),
    [
        ([], PUSH, "no .*support.*free to move"),
        (RAILS[0], PUSH, "free to move"),
        ({"edge": "all", "kind": "rest"}, PUSH | {"force": -1}, "free to move: the pushes lift"),
        (RAILS, [], "has no .*push"),
        ({"edge": "all"}, PUSH, "support 1: kind: is needed"),
        ({"edge": "all", "kind": "clamped"}, PUSH, "Did you mean clamp"),
        ({"edge": "top", "kind": "clamp"}, PUSH, "one of all, left, right, upper, lower"),
        ({"edge": "all", "kind": "clamp", "side": "top"}, PUSH, "applies to a rest"),
        ({"edge": "all", "kind": "clamp", "diameter": 3}, PUSH, "has no width"),
        (
            {"edge": [[0, 0], [9, 0]], "kind": "clamp"},
            PUSH,
            r"not touch .*\(20, 30\) to \(120, 70\)",
        ),
        ({"edge": [20, 30], "kind": "clamp"}, PUSH, "takes a line"),
        ({"hole": "H9", "kind": "clamp"}, PUSH, "no footprint is called 'H9'"),
        ({"hole": "C1", "kind": "clamp"}, PUSH, "'C1' has none"),
        (RAILS, PUSH | {"forse": 1}, "push 1: 'forse' is not known here. Did you mean force"),
        (RAILS, PUSH | {"displacement": 1}, "not force and displacement"),
        (RAILS, PUSH | {"ref": "C1"}, "not at and ref"),
        (RAILS, PUSH | {"at": [70, -50]}, r"\(70, -50\) is off the board"),
        (RAILS, PUSH | {"at": [70, 50, 3]}, r"takes \[x, y\]"),
        (RAILS, PUSH | {"force": "3 mm"}, "not a unit of force"),
        (RAILS, PUSH | {"force": float("nan")}, "finite"),
        (RAILS, PUSH | {"force": 0}, "is zero"),
        (RAILS, PUSH | {"force": -1, "side": "bottom"}, "give its size"),
        (RAILS, PUSH | {"force": 1e5}, "Forces are in N"),
        (RAILS, {"at": [70, 50], "force": 1}, "diameter: is needed"),
        (RAILS, {"line": RAILS[0]["line"], "force": 1}, "nothing bends"),
        (RAILS, {"line": RAILS[0]["line"], "displacement": 1}, "push 1 and support 1 meet"),
        ([*RAILS, {"edge": "upper", "kind": "clamp", "displacement": 1}], [], "meet"),
    ],
)
def test_a_bad_fixture_is_refused_with_its_cause(bend, support, push, message):
    with pytest.raises(InputError, match=f"^fixture: .*{message}"):
        bend(chip("C1", "0805", 65, 50), fixture={"support": support, "push": push})
