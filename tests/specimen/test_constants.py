"""The catalogues of sizes and materials against their sources.

The dissertation is Blattau (2004). The figures that it derives from its moduli are reproduced in
tests/analytic/test_dissertation.py.
"""

import re

import pytest

from chipcal import read_case
from chipcal.specimen import MATERIALS, SIZES, build_specimen
from chipcal.specimen.laminate import LAMINATE_KEYS
from chipcal.specimen.lands import land_pattern
from chipcal.specimen.materials import BORROWS_FROM, MELTING_POINTS


def manual(examples):
    return (examples.parent / "docs" / "case-files.md").read_text("utf-8")


def manual_row(examples, name):
    """The numbers in the row of the manual's tables that opens with this name."""
    [row] = re.findall(rf"^\| `?{name}`? \|((?: [\d.]+ \|)+)", manual(examples), re.MULTILINE)
    return [float(cell) for cell in row.split("|")[:-1]]


@pytest.mark.parametrize("code", SIZES)
def test_a_size_is_what_its_code_says(code):
    size = SIZES[code]
    # The small sizes and the 1218 are made to the metric code, and the rest to the inch code.
    digits, unit = (size.metric, 0.1) if code < "0805" or code == "1218" else (code, 0.254)
    length, width = unit * int(digits[:2]), unit * int(digits[2:])
    # The 0805's length is that of the dissertation's Table 6; a metric 12 stands for 1.25.
    expected = {"0805": 2.01, "0508": 1.25}.get(code, length), width
    assert (size.length, size.width) == pytest.approx(expected, abs=0.005)
    assert size.thinnest <= size.thickness <= size.thickest


@pytest.mark.parametrize(
    ("code", "thinnest", "nominal", "thickest"),
    [("0805", 0.5, 1, 1.27), ("1206", 0.68, 1, 1.52), ("1812", 0.9, 1.5, 1.85)],
)
def test_thicknesses_cover_table_6_of_the_dissertation(code, thinnest, nominal, thickest):
    size = SIZES[code]
    assert size.thinnest <= thinnest < size.thickness == nominal < thickest <= size.thickest


@pytest.mark.parametrize("code", SIZES)
def test_sizes_are_the_manuals(examples, code):
    # Most nominal thicknesses are our choice, so the manual is their only other statement.
    size = SIZES[code]
    ours = [int(size.metric), size.length, size.width, size.thickness, size.band]
    assert ours == manual_row(examples, code)


@pytest.mark.parametrize("code", ["01005", "0306", "0508", "0612", "1218"])
def test_ranges_of_thickness_are_the_manuals(examples, code):
    size = SIZES[code]
    assert f"| `{code}` | {size.thinnest} to {size.thickest} |" in manual(examples)


def test_lenders_are_the_manuals(examples):
    rows = re.findall(r"^\| ([`\w, ]+) \| `(\w+)` \|", manual(examples), re.MULTILINE)
    stated = {name: lender for names, lender in rows for name in re.findall(r"\w+", names)}
    assert stated == BORROWS_FROM


@pytest.mark.parametrize("name", MATERIALS)
def test_materials_are_the_manuals(examples, name):
    # Most Poisson's ratios and some expansions are our assumptions, with no other statement.
    material = MATERIALS[name]
    ours = [material.modulus, material.poisson, 1e6 * material.cte]
    assert ours == pytest.approx(manual_row(examples, BORROWS_FROM.get(name, name)))


def test_shear_moduli_of_blattau_and_hillmans_table_2():
    # To the printed hundreds.
    assert round(MATERIALS["alumina"].shear_modulus, -2) == 115400
    assert round(MATERIALS["FR-4"].shear_modulus, -2) == 7200
    # Its other two do not fit their own rows: each takes the Poisson's ratio of another.
    solder, copper = MATERIALS["SAC"], MATERIALS["copper"]
    assert round(solder.modulus / (2 + 2 * MATERIALS["FR-4"].poisson), -2) == 21200
    assert int(copper.modulus / (2 + 2 * solder.poisson)) == 44117


@pytest.mark.parametrize(
    ("name", "gigapascals", "ppm"),
    [("X7R", 110, (11, 12)), ("C0G", 120, (8, 10)), ("Y5V", (90 + 100) / 2, (11, 12))],
)
def test_dielectrics_repeat_table_35_of_the_dissertation(name, gigapascals, ppm):
    # The middle of each range, but for two moduli at the lower end, as its calculator has them.
    material = MATERIALS[name]
    assert (material.modulus / 1e3, material.cte * 1e6) == pytest.approx(
        (gigapascals, sum(ppm) / 2)
    )


def test_melting_points_repeat_the_usual_figures():
    # The solidus of SAC305, and the tin-lead eutectic.
    assert (MELTING_POINTS["SAC"], MELTING_POINTS["SnPb"]) == (217, 183)


def test_the_reference_case_repeats_the_dissertations():
    # Figure 2-5, the row of Table 12 that Table 9 shares, and the span of section 6.2.2.
    specimen = build_specimen({"load.deflection": 1.0})
    layers = specimen.chip.termination, specimen.joint.standoff, specimen.pad.thickness
    assert layers == (0.01, 0.127, 0.035)
    assert (specimen.board.thickness, specimen.load.span) == (1.575, 90)


def test_our_own_defaults_repeat_the_manual():
    joints = [build_specimen({"joint.fillet": name}).joint for name in ("starved", "bulbous")]
    assert [joint.fillet_height for joint in joints] == [0.5, 1]
    assert (joints[0].density, joints[0].aperture) == (7.4, 1)
    own = build_specimen({"chip.material": "own", "materials.own.modulus": 1e5}).chip.material
    assert (own.poisson, own.cte) == (0.3, 0)


def test_wetting_repeats_section_2_2_of_bakonyi_and_zelei():
    joint = read_case({}).specimen.joint
    assert (joint.wetting_angle, 1e6 * joint.surface_tension) == pytest.approx((24, 544.9))


@pytest.mark.parametrize("code", SIZES)
def test_lands_are_the_manuals(examples, code):
    assert list(land_pattern(code, "nominal").values()) == manual_row(examples, f"Land of {code}")


@pytest.mark.parametrize("key", LAMINATE_KEYS)
def test_the_weave_is_the_manuals(examples, key):
    [printed] = re.findall(rf"^\| `{key}` \|.* (\S+) \|$", manual(examples), re.MULTILINE)
    assert getattr(MATERIALS["FR-4 woven"], key) == float(printed)
