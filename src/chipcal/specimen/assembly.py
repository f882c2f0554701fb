"""A chip soldered to a board, with the checks that need more than one part."""

from dataclasses import dataclass, field, replace

from chipcal.specimen.errors import refuse, require_choice
from chipcal.specimen.loads import BENDS, LOAD_KINDS, MAX_STRAIN, Load, Strains, deflection_strain
from chipcal.specimen.materials import Material
from chipcal.specimen.parts import Board, Chip, Joint, Pad

# Planes closer than this, in mm, count as one, so that meshes have no slivers.
HAIR = 5e-4


@dataclass(frozen=True)
class Specimen:
    """Everything that a model needs. `given` names the case keys that were set, not defaulted."""

    chip: Chip
    joint: Joint
    pad: Pad
    board: Board
    load: Load | None = None
    given: frozenset[str] = field(default=frozenset(), compare=False, repr=False)

    def __post_init__(self) -> None:
        chip, pad = self.chip, self.pad
        if pad.gap / 2 > chip.length / 2 - 0.1 * chip.band:
            raise refuse(
                "pad.gap",
                f"pads {pad.gap:g} mm apart miss the joint of a chip {chip.length:g} mm long. "
                f"Keep the gap under {chip.length - 0.2 * chip.band:g} mm.",
            )
        shortest = max(chip.band_edge - pad.gap / 2, 0) + 0.1 * chip.band
        if pad.length < shortest * (1 - 1e-9):
            raise refuse(
                "pad.length",
                f"a pad of {pad.length:g} mm misses the joint: it must lie under a tenth of the "
                f"termination or more. Make it longer than {shortest:.4g} mm or widen pad.gap.",
            )
        self._require_clear_mask()
        widest = max(chip.width, pad.width)
        if self.board.width < widest * (1 - 1e-9):
            raise refuse(
                "board.width",
                f"{self.board.width:g} mm is narrower than the chip or its pad ({widest:g} mm).",
            )
        if self.load and self.load.kind in BENDS and abs(self.strain) > MAX_STRAIN:
            raise refuse(
                f"load.{self.load.kind}",
                f"{self.load.value:g} strains the board by {self.strain:.3g}, past the limit of "
                f"{MAX_STRAIN:g}. This looks like a unit slip: units are mm, 1/mm and N mm.",
            )

    def _require_clear_mask(self) -> None:
        chip, pad, mask = self.chip, self.pad, self.board.mask
        covered = self.joint_area > chip.band_area * (1 - 1e-9)
        # Where the termination is all over copper, only the ceramic is over the mask.
        headroom = pad.thickness + self.joint.standoff + (chip.termination if covered else 0)
        if mask > headroom * (1 - 1e-9):
            raise refuse(
                "board.mask",
                f"a mask of {mask:g} mm would hit the chip, which is {headroom:g} mm above the "
                f"laminate. Keep it under {headroom:g} mm, or raise joint.standoff above "
                f"{self.joint.standoff + mask - headroom:.4g} mm.",
            )

    @property
    def materials(self) -> dict[str, Material]:
        """Each material by the case key that chooses it."""
        parts = {"chip": self.chip, "joint": self.joint, "pad": self.pad, "board": self.board}
        return {
            f"{table}.{key}": value
            for table, part in parts.items()
            for key, value in vars(part).items()
            if isinstance(value, Material)
        }

    def require_load(self) -> Load:
        """Return the load, or refuse a case that has none."""
        if self.load is None:
            raise refuse("load", f"the case has none. Set one of {', '.join(LOAD_KINDS)}.")
        return self.load

    def loaded(self, kind: str, value: float) -> "Specimen":
        """Return a copy on the same spans under a plain load, with no twist or cross strain."""
        spans = (self.load.span, self.load.inner_span) if self.load else ()
        return replace(self, load=Load(kind, value, *spans))

    def strain_per_unit(self, kind: str) -> float:
        """Far-field surface strain of the bare board for a unit bend of this kind."""
        require_choice("load", kind, BENDS)
        thickness = self.board.thickness
        spans = self.load or Load(kind, 0.0)
        return {
            "strain": 1.0,
            "curvature": thickness / 2,
            "moment": 6 / (self.board.flexural_modulus * self.chip.width * thickness**2),
            "deflection": deflection_strain(thickness, spans.span, spans.inner_span),
        }[kind]

    @property
    def strain(self) -> float:
        """Far-field surface strain of the bare board."""
        load = self.require_load()
        if load.kind not in BENDS:
            raise refuse("load.delta_t", f"this needs a bend. Set one of {', '.join(BENDS)}.")
        return load.value * self.strain_per_unit(load.kind)

    @property
    def strains(self) -> Strains:
        """That strain with the two others on the chip's face of the board."""
        along, load = self.strain, self.require_load()
        free = -self.board.material.poisson * along
        across = free if load.cross_strain is None else load.cross_strain
        return Strains(along, across, load.shear_strain)

    @property
    def moment(self) -> float:
        """Bending moment over the chip's width, in N mm."""
        return self.strain / self.strain_per_unit("moment")

    @property
    def toe(self) -> float:
        """How far the pad runs past the end face, in mm; negative if it ends under the chip."""
        return self.pad.gap / 2 + self.pad.length - self.chip.end_face

    @property
    def has_toe(self) -> bool:
        """Whether the pad runs far enough past the end face for a fillet to stand on it."""
        return self.toe >= HAIR

    @property
    def joint_length(self) -> float:
        """The length in mm over which pad and termination face each other."""
        chip = self.chip
        return chip.end_face + min(self.toe, 0) - max(chip.band_edge, self.pad.gap / 2)

    @property
    def joint_area(self) -> float:
        """The area in mm^2 over which they do."""
        return self.joint_length * min(self.chip.band_width, self.pad.width)

    @property
    def solder_volume(self) -> float:
        """Volume in mm^3 of one joint with an equilibrium fillet."""
        joint, pad = self.joint, self.pad
        if joint.stencil_thickness:
            paste = joint.stencil_thickness * joint.aperture * pad.length * pad.width
            return paste * joint.metal_fraction
        return joint.volume or self.usual_solder_volume

    @property
    def usual_solder_volume(self) -> float:
        """The gap under the part, and two thirds of a nominal fillet that is not too steep."""
        chip, pad, standoff = self.chip, self.pad, self.joint.standoff
        run = max(self.toe, 0)
        height = standoff + min(0.7, self.joint.fillet_height) * chip.thickness
        height = min(height, 2 * run)
        volume = (self.joint_length * standoff + run * height / 3) * min(chip.width, pad.width)
        # With next to no fillet, the gap under a cap's plated sides would be left short.
        return max(volume, self.joint_area * standoff)
