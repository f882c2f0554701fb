"""Say where a laminate's constants are filled in, or a model takes it for isotropic."""

from collections.abc import Callable, Iterator, Mapping

from chipcal.inputs.case import Case
from chipcal.specimen import MATERIALS
from chipcal.specimen.laminate import LAMINATE_KEYS


def laminate_warnings(
    case: Case, ignores: Mapping[str, Callable[[Case, str], bool]]
) -> Iterator[str]:
    """Yield the warnings for a case. `ignores` says, by reader, if it ignores a case's key."""
    for key, material in case.specimen.materials.items():
        if material.laminate is None:
            continue
        table, blind = f"materials.{material.name}", {}
        for constant in LAMINATE_KEYS:
            own = f"{table}.{constant}"
            stated = Case({**case.values, own: float(getattr(material, constant))})
            blind[constant] = [name for name, ignored in ignores.items() if ignored(stated, own)]
        # Constants that the case states itself are named with the other keys without effect.
        listed = MATERIALS.get(material.name)
        if listed and listed.laminate and (names := blind["modulus_through"]):
            yield (
                f"{key}: {material.name} is a laminate, but is taken as isotropic, with its "
                f"constants in the plane, by {' and '.join(names)}."
            )
        filled = [
            f"{constant} = {getattr(material, constant):.4g}"
            for constant in LAMINATE_KEYS
            if getattr(material.laminate, constant) is None and len(blind[constant]) < len(ignores)
        ]
        if filled:
            yield f"{table}: what is not set follows from isotropy: {', '.join(filled)}."
