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
        is_listed = material.name in MATERIALS and MATERIALS[material.name].laminate
        if is_listed and (names := blind["modulus_through"]):
            yield (
                f"{key}: {material.name} is a laminate, but is taken as isotropic, with its "
                f"constants in the plane, by {' and '.join(names)}."
            )
        # A case that states a modulus may mean to define the whole material.
        if not is_listed or f"{table}.modulus" in case.values:
            filled = [
                f"{constant} = {getattr(material, constant):.4g}"
                for constant in LAMINATE_KEYS
                if f"{table}.{constant}" not in case.values and len(blind[constant]) < len(ignores)
            ]
            origin = "is the catalogue's" if is_listed else "follows from isotropy"
            if filled:
                yield f"{table}: what is not set {origin}: {', '.join(filled)}."
