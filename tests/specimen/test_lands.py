from math import hypot

import pytest

import chipcal
from chipcal import InputError
from chipcal.specimen import SIZES
from chipcal.specimen.lands import LANDS

# The least and most of a part's length, width and band, from datasheets as KiCad's generator
# quotes them. The last three are our assumptions.
LIMITS = {
    "0603": ((1.45, 1.75), (0.65, 0.95), (0.2, 0.5)),
    "2220": ((5.2, 6.2), (4.6, 5.4), (0.5, 1.2)),
    "2225": ((5.47, 5.97), (6.1, 6.6), (0.5, 1.2)),
    "3640": ((8.89, 9.39), (9.95, 10.45), (0.76, 1.52)),
    "0306": ((0.65, 0.95), (1.45, 1.75), (0.1, 0.3)),
    "0508": ((1.05, 1.45), (1.8, 2.2), (0.2, 0.4)),
    "1808": ((4.2, 4.8), (1.83, 2.23), (0.25, 0.95)),
}
# IPC-7351B's room for the fillet at the toe and at each side.
GOALS = {"least": (0.15, -0.05), "nominal": (0.35, 0.0), "most": (0.55, 0.05)}


def pad(size, land, **more):
    found = chipcal.read_case({"chip.size": size, "pad.land": land, **more}).specimen.pad
    return found.gap, found.length, found.width


@pytest.mark.parametrize("land", LANDS)
@pytest.mark.parametrize("size", LIMITS)
def test_a_land_is_what_the_standards_equations_give(size, land):
    length, width, band = LIMITS[size]
    spread = [high - low for low, high in LIMITS[size]]
    # The board is made to 0.1 mm, and the part placed to 0.05 mm.
    slack = hypot(0.1, 0.05)
    between = hypot(spread[0], spread[2], spread[2])
    outer = length[0] + 2 * GOALS[land][0] + hypot(spread[0], slack)
    inner = sum(length) / 2 - sum(band) + between / 2 - hypot(between, slack)
    across = width[0] + 2 * GOALS[land][1] + hypot(spread[1], slack)
    gap, long, wide = pad(size, land)
    # Lands are rounded to 0.05 mm.
    assert [gap + 2 * long, gap, wide] == pytest.approx([outer, inner, across], abs=0.0251)


@pytest.mark.parametrize(
    ("size", "kicad"),
    [("0402", (0.4, 0.56, 0.62)), ("2012M", (0.9, 1.0, 1.45)), ("1206", (1.8, 1.15, 1.8))],
)
def test_the_nominal_land_is_kicads(size, kicad):
    assert pad(size, "Nominal") == kicad


def test_parts_under_0603_have_smaller_steps_at_the_toe():
    assert (pad("0402", "least"), pad("0402", "most")) == ((0.4, 0.46, 0.52), (0.4, 0.66, 0.72))


@pytest.mark.parametrize("land", LANDS)
@pytest.mark.parametrize("size", SIZES)
def test_every_size_stands_on_each_of_its_lands_with_room_for_a_fillet(size, land):
    specimen = chipcal.read_case({"chip.size": size, "pad.land": land}).specimen
    assert specimen.has_toe
    assert specimen.joint_length > 0.5 * specimen.chip.band


def test_a_dimension_given_with_the_land_overrides_it():
    assert pad("0805", "nominal", **{"pad.width": 1.0}) == (0.9, 1.0, 1.0)


def test_a_new_land_replaces_the_cases_pads_and_says_so():
    case = chipcal.read_case({"pad.length": 0.7, "pad.width": 1.0})
    changed = case.changed({"pad.land": "most", "pad.width": 1.1})
    assert (changed.specimen.pad.length, changed.specimen.pad.width) == (1.2, 1.1)
    assert changed.warnings == (
        "pad.land: replaces the case's pad.length, unless set with the land.",
    )


def test_a_land_follows_the_size_and_reaches_the_closed_forms():
    bent = {"chip.size": "0805", "load.strain": 0.001}
    options = {"vary": {"chip.size": ["1206"]}, "model": "applet"}
    named = chipcal.sweep(bent | {"pad.land": "nominal"}, **options)
    written = {"chip.size": "1206", "pad.gap": 1.8, "pad.length": 1.15, "pad.width": 1.8}
    assert named["rows"] == chipcal.sweep(bent | written, **options)["rows"]


def test_a_land_whose_every_dimension_is_overridden_is_named():
    case = {"pad.land": "most", "pad.gap": 1.0, "pad.length": 1.0, "pad.width": 1.2}
    assert ("key-unused", "pad.land") in [
        (each["code"], each.get("key")) for each in chipcal.crack_risk(case)["notices"]
    ]


@pytest.mark.parametrize(
    ("case", "message"),
    [
        ({"pad.land": "nomnal"}, "Did you mean nominal"),
        ({"pad.land": "most", "chip.length": 3.2}, "no chip.size"),
    ],
)
def test_a_land_that_cannot_be_found_is_refused(case, message):
    with pytest.raises(InputError, match=f"^pad.land: .*{message}"):
        chipcal.read_case(case)


def test_a_table_sets_the_land_only_under_its_whole_key(write):
    def swept(heading):
        table = write("t.csv", f"{heading},standoff\nleast,0.05\nmost,0.05\n")
        result = chipcal.sweep({"load.strain": 0.001}, table=table, model="calibrated")
        forces = {row["closed_form_force"] for row in result["rows"]}
        return len(forces), any("head it pad.land" in each for each in result["warnings"])

    assert (swept("pad.land"), swept("Land")) == ((2, False), (1, True))
