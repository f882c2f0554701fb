"""Say what of a design's [case] has no effect."""

from chipcal.calibration.cases import DRAWS, case_at
from chipcal.calibration.design import Design
from chipcal.fem.models.chip.inputs import fe_inputs
from chipcal.inputs.case import Case, read_case
from chipcal.inputs.ignored import check_borrowed, ignored_keys
from chipcal.notices import notify


def check_design(design: Design) -> None:
    """Say what of the design's [case] the cases do not take, FE does not use, or is borrowed."""
    if not design.case:
        return
    shared = read_case(design.case, {"load.strain": 0.002})
    loaded = shared.changed({"load.delta_t": 100.0}) if design.thermal else shared
    # These draws give a laminate and a standard land, if the design has any.
    drawn = case_at(design, loaded, dict.fromkeys(DRAWS, 0.5) | {"pads": 0, "laminate": 0})
    case = shared.changed(drawn | ({"load.delta_t": 100.0} if design.thermal else {}))
    replaced = [k for k in design.case if k in drawn or k not in case.values or "load." in k]
    exempt = [*replaced, *drawn, "load."]
    unused = ignored_keys([case], _seen_by_fe, exempt)
    for code, keys in (("design-sets-key", replaced), ("design-key-unused", unused)):
        if keys:
            notify(code, "case", names=keys)
    _check_moduli(design, shared)
    check_borrowed([loaded], [_seen_by_fe])


def _seen_by_fe(case: Case) -> object:
    return fe_inputs(case.specimen, 3)


def _check_moduli(design: Design, shared: Case) -> None:
    """The design draws each modulus, so naming a material does not bring its own."""
    parts = shared.specimen
    named = (
        ("chip.material", parts.chip.material, "ceramic_modulus", design.ceramic_modulus),
        ("joint.solder", parts.joint.solder, "solder_modulus", design.solder_modulus),
        ("board.material", parts.board.material, "board_modulus", design.board_modulus),
    )
    for key, material, name, (low, high) in named:
        if key in design.case and not low <= material.modulus <= high:
            own = {"material": material.name, "modulus": material.modulus}
            notify("modulus-outside-design", name, low=low, high=high, **own)
