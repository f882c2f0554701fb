"""The chip, its joint, the pad and the board. Lengths are in mm."""

from dataclasses import dataclass

from chipcal.specimen.errors import refuse, require_choice, require_length, require_within
from chipcal.specimen.materials import MATERIALS, Material

# Height of each fillet on the end face, as a share of the chip's thickness.
FILLET_HEIGHTS = {"starved": 0.5, "nominal": 0.7, "bulbous": 1.0, "equilibrium": 1.0}
MAX_PLANES = 8


@dataclass(frozen=True)
class Chip:
    """An MLCC or a chip resistor: the ceramic body, and the termination that caps each end."""

    size: str
    length: float
    width: float
    thickness: float
    band: float
    termination: float = 0.01
    material: Material = MATERIALS["X7R"]
    termination_material: Material = MATERIALS["termination"]
    termination_sides: int = 3

    def __post_init__(self) -> None:
        require_length("chip.length", self.length, 0.2, 30)
        require_length("chip.width", self.width, 0.1, 30)
        require_length("chip.thickness", self.thickness, 0.1, 10)
        require_length("chip.band", self.band, 0.03, 15)
        require_length("chip.termination", self.termination, 0.001, 0.2)
        if 2 * self.band > 0.98 * self.length:
            raise refuse(
                "chip.band",
                f"two bands of {self.band:g} mm meet on a chip.length of {self.length:g} mm. "
                f"Keep the band under {0.49 * self.length:g} mm.",
            )
        if self.termination_sides not in (3, 5):
            raise refuse("chip.termination_sides", "must be 3 (bottom, end, top) or 5 (a cap).")

    @property
    def band_edge(self) -> float:
        """Distance from the chip's centre to the termination's inner edge."""
        return self.length / 2 - self.band

    @property
    def end_face(self) -> float:
        """Distance from the chip's centre to the outside of the termination."""
        return self.length / 2 + self.termination

    @property
    def band_width(self) -> float:
        """Width over the termination, which on five sides is more than the body's."""
        return self.width + (2 * self.termination if self.termination_sides == 5 else 0)

    @property
    def band_area(self) -> float:
        """Area of one termination's underside."""
        return (self.band + self.termination) * self.band_width

    @property
    def window(self) -> tuple[float, float]:
        """Length and depth of the window over which stress is averaged."""
        scale = min(1.0, self.length)
        # Only odd parts reach the second limits: the window must stay inside the ceramic.
        return (
            min(0.2 * scale, 1.8 * self.band, 1.8 * self.band_edge),
            min(0.1 * scale, 0.9 * self.thickness),
        )


@dataclass(frozen=True)
class Joint:
    """The solder between pad and termination.

    The fields from `volume` on shape only the equilibrium fillet, which climbs no higher than
    `fillet_height`. `aperture` is the stencil's opening as a share of the pad's area.
    """

    solder: Material = MATERIALS["SnPb"]
    standoff: float = 0.127
    fillet: str = "nominal"
    fillet_height: float = 0.7
    volume: float | None = None
    stencil_thickness: float | None = None
    aperture: float = 1.0
    metal_fraction: float = 0.5
    wetting_angle: float = 24.0
    surface_tension: float = 544.9e-6
    density: float = 7.4

    def __post_init__(self) -> None:
        require_length("joint.standoff", self.standoff, 0.002, 1)
        require_choice("joint.fillet", self.fillet, FILLET_HEIGHTS)
        require_within("joint.fillet_height", self.fillet_height, 0.01, 1, "of chip.thickness")
        if self.volume is not None:
            require_within("joint.volume", self.volume, 1e-6, 1000, "mm^3", "It is of one joint.")
        if self.stencil_thickness is not None:
            require_length("joint.stencil_thickness", self.stencil_thickness, 0.01, 2)
        require_within("joint.aperture", self.aperture, 0.1, 4, "of the pad's area")
        by_volume = "It is by volume, about 0.5; data sheets give about 0.88 by weight."
        require_within("joint.metal_fraction", self.metal_fraction, 0.2, 0.7, hint=by_volume)
        require_within("joint.wetting_angle", self.wetting_angle, 5, 85, "degrees")
        slip = 'This looks like a unit slip: write it like "545 mN/m".'
        require_within("joint.surface_tension", self.surface_tension, 1e-5, 5e-3, "N/mm", slip)
        require_within("joint.density", self.density, 0, 25, "g/cm^3")
        if self.volume and self.stencil_thickness:
            raise refuse("joint.volume", "give it or joint.stencil_thickness, not both.")
        if (self.volume or self.stencil_thickness) and self.fillet != "equilibrium":
            key = "joint.volume" if self.volume else "joint.stencil_thickness"
            raise refuse(key, f'does not shape a {self.fillet} fillet. Set fillet = "equilibrium".')


@dataclass(frozen=True)
class Pad:
    """One of two copper lands, `gap` apart. `land` names the standard pattern that it is from."""

    length: float
    width: float
    gap: float
    thickness: float = 0.035
    material: Material = MATERIALS["copper"]
    land: str | None = None

    def __post_init__(self) -> None:
        require_length("pad.length", self.length, 0.03, 30)
        require_length("pad.width", self.width, 0.05, 40)
        require_length("pad.gap", self.gap, 0.002, 30)
        require_length("pad.thickness", self.thickness, 0.003, 0.5)


@dataclass(frozen=True)
class Board:
    """A laminate with a symmetric stack-up.

    Each entry of `planes` is the depth of a pair of copper planes' centres below the two faces.
    `mask` is the thickness of a solder mask that covers the top face up to the pads, and may
    stand above them.
    """

    thickness: float = 1.575
    width: float = 40.0
    material: Material = MATERIALS["FR-4"]
    planes: tuple[float, ...] = ()
    plane_thickness: float = 0.035
    plane_material: Material = MATERIALS["copper"]
    mask: float = 0.0
    mask_material: Material = MATERIALS["mask"]

    def __post_init__(self) -> None:
        require_length("board.thickness", self.thickness, 0.1, 12)
        require_length("board.width", self.width, 0.1, 300)
        require_length("board.plane_thickness", self.plane_thickness, 0.003, 0.5)
        require_length("board.mask", self.mask, 0, 0.5)
        if len(self.planes) > MAX_PLANES:
            raise refuse("board.planes", f"takes at most {MAX_PLANES} pairs of planes.")
        if not all(top - bottom >= 0.005 for top, bottom, _ in self.layers[::2]):
            raise refuse(
                "board.planes",
                "each depth must leave 5 um of laminate to the face, to the next plane and to "
                f"its mirror image below the mid-plane at {self.thickness / 2:g} mm.",
            )

    @property
    def layers(self) -> list[tuple[float, float, Material]]:
        """Top, bottom and material of each layer, in y from the top face; copper is every other."""
        half = self.plane_thickness / 2
        upper = [0.0, *(y for depth in sorted(self.planes) for y in (half - depth, -half - depth))]
        faces = upper + [-self.thickness - y for y in reversed(upper)]
        return [
            (faces[index], faces[index + 1], self.plane_material if index % 2 else self.material)
            for index in range(len(faces) - 1)
        ]

    @property
    def flexural_modulus(self) -> float:
        """Modulus of the uniform board that is as stiff in bending."""
        middle = self.thickness / 2
        weighted = sum(
            material.modulus * ((top + middle) ** 3 - (bottom + middle) ** 3)
            for top, bottom, material in self.layers
        )
        return weighted / (2 * middle**3)

    @property
    def axial_modulus(self) -> float:
        """Modulus of the uniform board that is as stiff in tension."""
        return sum(m.modulus * (top - bottom) for top, bottom, m in self.layers) / self.thickness

    @property
    def cte(self) -> float:
        """Expansion per kelvin along the board, weighted by each layer's stiffness."""
        weighted = sum(m.cte * m.modulus * (top - bottom) for top, bottom, m in self.layers)
        return weighted / (self.axial_modulus * self.thickness)
