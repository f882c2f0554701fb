"""Say where a laminate's constants are filled in, or a model takes it for isotropic."""

from collections.abc import Callable, Mapping

from chipcal.inputs.case import Case
from chipcal.notices import notify
from chipcal.specimen import MATERIALS
from chipcal.specimen.laminate import LAMINATE_KEYS


def check_laminates(case: Case, ignores: Mapping[str, Callable[[Case, str], bool]]) -> None:
    """Check a case's materials. `ignores` says, by reader, if it ignores a case's key."""
    for key, material in case.specimen.materials.items():
        if material.laminate is None:
            continue
        table, blind = f"materials.{material.name}", {}
        for constant in LAMINATE_KEYS:
            own = f"{table}.{constant}"
            stated = Case({**case.values, own: float(getattr(material, constant))})
            blind[constant] = [name for name, ignored in ignores.items() if ignored(stated, own)]
        # Constants that the case states itself are named with the other keys without effect.
        is_listed = bool(material.name in MATERIALS and MATERIALS[material.name].laminate)
        if is_listed and (names := blind["modulus_through"]):
            notify("laminate-as-isotropic", key, material=material.name, readers=names)
        # A case that states a modulus may mean to define the whole material.
        if not is_listed or f"{table}.modulus" in case.values:
            filled = [
                f"{constant} = {getattr(material, constant):.4g}"
                for constant in LAMINATE_KEYS
                if f"{table}.{constant}" not in case.values and len(blind[constant]) < len(ignores)
            ]
            if filled:
                notify("laminate-filled-in", table, in_catalogue=is_listed, settings=filled)
