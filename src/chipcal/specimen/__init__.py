"""What is modelled: a frozen, validated chip on a board under a load."""

from chipcal.specimen.assembly import Specimen
from chipcal.specimen.defaults import build_specimen
from chipcal.specimen.errors import InputError, SolveError
from chipcal.specimen.loads import Load, Strains
from chipcal.specimen.materials import MATERIALS, Material
from chipcal.specimen.parts import Board, Chip, Joint, Pad
from chipcal.specimen.sizes import SIZES

__all__ = [
    "MATERIALS",
    "SIZES",
    "Board",
    "Chip",
    "InputError",
    "Joint",
    "Load",
    "Material",
    "Pad",
    "SolveError",
    "Specimen",
    "Strains",
    "build_specimen",
]
