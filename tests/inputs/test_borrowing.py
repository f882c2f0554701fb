"""A dielectric that borrows its constants gives its lender's results, and says so."""

import pytest

import chipcal
from chipcal.calibration.design import read_design
from chipcal.calibration.design_case import check_design
from chipcal.models.registry import CLOSED_FORMS, built_in_model
from chipcal.notices import collecting, reported
from chipcal.specimen import InputError
from chipcal.specimen.materials import BORROWS_FROM

BENT, HEATED = {"load.strain": 0.001}, {"load.delta_t": 100}
X5R = {"chip.material": "X5R"}
BORROWS = "chip.material: X5R borrows the constants of X7R."
CYCLE = {"cycle": {"low": 0, "high": 100, "ramp": 10, "dwell": 10}}


def told(result):
    codes = ("constants-borrowed", "lender-unchanged", "constant-from-catalogue")
    return [each["message"] for each in result["notices"] if each["code"] in codes]


@pytest.mark.parametrize("model", CLOSED_FORMS["flex"])
@pytest.mark.parametrize(("name", "lender"), BORROWS_FROM.items())
def test_every_model_gives_the_lenders_result(model, name, lender):
    own, lent = (chipcal.read_case(BENT | {"chip.material": each}) for each in (name, lender))
    assert built_in_model(model).response(own) == built_in_model(model).response(lent)


def test_the_applet_keeps_a_modulus_that_is_set_for_z5u():
    # It is the catalogue's figure, which the applet would otherwise replace with its own.
    own, lent = (
        chipcal.crack_risk(BENT | {"chip.material": name, f"materials.{name}.modulus": 95000})
        for name in ("Z5U", "Y5V")
    )
    default = chipcal.crack_risk(BENT | {"chip.material": "Z5U"})
    assert own["force"] == lent["force"] < default["force"]


@pytest.mark.slow
@pytest.mark.parametrize(
    "command",
    [
        "risk CASE",
        "solve CASE --dim 2",
        "export CASE --dim 2 --out OUT",
        "sweep CASE --vary pad.length=1,2",
        "sensitivity CASE --vary pad.length=+-5%",
        "life CASE --set load.delta_t=100",
    ],
)
def test_each_command_says_so_once(cli, examples, tmp_path, command):
    paths = {"CASE": examples / "reference.toml", "OUT": tmp_path / "chip.inp"}
    ran = cli(*(paths.get(word, word) for word in command.split()), "--set", "chip.material=x5r")
    assert (ran.status, ran.err.count(BORROWS)) == (0, 1)


def test_a_parts_list_names_each_borrower_once(tmp_path):
    rows = "".join(f"C{n},{name}\n" for n, name in enumerate(["X7R", "X5R", "U2J", "x5r"]))
    (tmp_path / "parts.csv").write_text("ref,chip.material\n" + rows)
    assert told(chipcal.crack_risk(BENT, parts=tmp_path / "parts.csv")) == [
        BORROWS,
        "chip.material: U2J borrows the constants of C0G.",
    ]


def test_an_area_array_says_so_of_its_own_material_only():
    array = {"dnp": 15, "pitch": 1, "thickness": 2, "material": "U2J"}
    found = chipcal.hysteresis_loop(CYCLE | X5R | {"array": array, "joint.standoff": 0.4})
    assert told(found) == ["array.material: U2J borrows the constants of C0G."]


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({"materials.x5r.modulus": "130 GPa"}, []),
        (
            {"materials.X5R.cte": "9 ppm/K"},
            ["chip.material: X5R borrows the modulus and poisson of X7R."],
        ),
        (
            {"materials.X7R.modulus": "130 GPa"},
            [BORROWS.replace("X7R.", "the catalogue's X7R, not of [materials.X7R].")],
        ),
        ({"chip.material": "X7R", "board.mask_material": "X5R"}, []),
        ({"chip.material": "X7R", "board.material": "Al"}, []),
    ],
)
def test_only_what_is_borrowed_and_used_is_named(keys, expected):
    assert told(chipcal.crack_risk(BENT | X5R | keys)) == expected


def test_a_dielectric_defined_by_its_modulus_bends_as_any_new_material():
    named, new = (
        chipcal.crack_risk(BENT | {"chip.material": name, f"materials.{name}.modulus": 130000})
        for name in ("X5R", "mine")
    )
    assert named == new


def test_a_material_defined_by_its_modulus_is_told_what_the_catalogue_fills_in():
    own = X5R | {"materials.X5R.modulus": 130000}
    assert told(chipcal.fatigue_life(HEATED | own)) == [
        "materials.X5R.cte: is not set, so it is the catalogue's 11.5 ppm/K for X7R, not the 0 of "
        "a new material."
    ]
    board = {"board.material": "aluminum", "materials.Al.modulus": 69000}
    keys = [each.split(":")[0] for each in told(chipcal.fatigue_life(HEATED | board))]
    assert keys == ["materials.aluminium.poisson", "materials.aluminium.cte"]
    whole = board | {"materials.Al.poisson": 0.3, "materials.Al.cte": 23e-6}
    assert told(chipcal.fatigue_life(HEATED | whole)) == []


@pytest.mark.parametrize(
    ("family", "material", "name", "tested"),
    [
        ("murata", "X6S", "murata-x7r", "X7R"),
        ("murata", "U2J", "murata-c0g", "C0G"),
        ("murata", "Z5U", "murata-y5v", "Y5V"),
        ("bulk", "X8R", "bulk-x7r", "X7R"),
        ("bulk", "Z5U", "bulk-z5u", None),
        (None, "X5R", "generic-2mm", None),
        (None, "aluminium", "generic-2mm", "X7R"),
    ],
)
def test_a_strength_follows_the_dielectric_or_its_lender(family, material, name, tested):
    found = chipcal.crack_risk(BENT | {"chip.material": material}, strength=family)
    warned = [each for each in found["warnings"] if each.startswith(f"strength: {name} ")]
    expected = f"strength: {name} was measured on {tested}, but the chip is {material}."
    assert (found["weibull"]["name"], warned) == (name, [expected] if tested else [])


def test_a_family_without_the_dielectric_offers_its_members():
    with pytest.raises(InputError, match=r"no figures for Y5V\. Choose from bulk-c0g, bulk-x7r, "):
        chipcal.crack_risk(BENT | {"chip.material": "Y5V"}, strength="bulk")


def test_a_design_says_what_its_materials_do_not_bring():
    case = X5R | {"board.material": "aluminium"}
    unreached = "board_modulus: 14000 to 28000 MPa leaves out aluminium's 70300."
    for moduli, expected in (({}, [unreached]), ({"board_modulus": [68000, 72000]}, [])):
        with collecting():
            check_design(read_design({"case": case, "thermal": 0} | moduli))
            assert reported()["warnings"] == [*expected, BORROWS]
