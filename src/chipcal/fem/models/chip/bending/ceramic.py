"""The envelope of the ceramic's stresses over a bend: the greatest so far, and where."""

from dataclasses import replace
from typing import Final

import numpy as np

from chipcal.fem.elements.forces import internal_forces
from chipcal.fem.laws.elasticity import largest_principal
from chipcal.fem.models.chip.problem import ceramic_windows, chip_section_nodes, whole_chip
from chipcal.fem.models.skin import Body, SurfaceLayer, weakest_link_stress
from chipcal.fem.results import Place, Places, Surface
from chipcal.fem.solvers.problem import Problem
from chipcal.meshes.layout import CERAMIC, lay_out
from chipcal.meshes.mesh import Array
from chipcal.specimen import Specimen
from chipcal.specimen.bending import MODULI, BendTest

# What `CeramicEnvelope.measure` returns, before the weakest-link stress for each of `MODULI`.
MEASURES: Final = ("force", "stress", "max_stress", "flaw_stress", "weibull_stress")
# Each face with its axis, and whether it is at the high end of it.
_FACES: tuple[tuple[Surface, int, bool], ...] = (
    ("underside", 1, False),
    ("top", 1, True),
    ("end", 0, True),
    ("side", 2, True),
)


class CeramicEnvelope:
    """Measures each state in turn, and keeps each flaw's greatest stress."""

    def __init__(self, specimen: Specimen, test: BendTest, problem: Problem) -> None:
        space, chip = problem.space, specimen.chip
        self._problem, self._test, self._specimen = problem, test, specimen
        self._at = at = lay_out(specimen, space.dim)
        cells = space.mesh.cells_in(*CERAMIC)
        self._section = chip_section_nodes(space)
        self._touching = np.flatnonzero(self._section[space.cells].any(axis=1))
        self._whole = whole_chip(specimen, space.dim)
        wetted = at.body_bottom + specimen.joint.fillet_height * chip.thickness
        body = Body(
            (0, at.body_bottom, 0),
            (at.body_end, at.body_top, at.body_side),
            (
                (at.band_edge, at.joint_start, at.joint_end, at.body_end),
                (at.body_bottom, wetted, at.body_top),
                (at.joint_side, at.body_side),
            ),
        )
        self._layers = [
            SurfaceLayer(problem, cells, body, axis, high, test.flaw)
            for _, axis, high in _FACES
            if axis < space.dim
        ]
        self._areas = 2 * self._whole * np.concatenate([s.areas.ravel() for s in self._layers])
        self.reset()

    def reset(self) -> None:
        """Start again, with an empty envelope."""
        self._most, self._when = np.zeros((2, len(self._areas)))
        nowhere: Place = {"value": 0.0, "deflection": 0.0, "face": "underside", "position": 0.0}
        self._window = self._flaw = nowhere

    def measure(self, displacement: Array, rise: float, deflection: float) -> Array:
        """Return the measures, `rise` above the stress-free temperature."""
        problem = replace(self._problem, delta_t=rise)
        windows = ceramic_windows(self._specimen, problem, displacement)
        forces = internal_forces(problem.space, problem.law, rise, displacement, self._touching)
        if windows["max_stress"] > self._window["value"]:
            self._window = {
                "value": windows["max_stress"],
                "deflection": deflection,
                "face": windows["max_stress_face"],
                "position": windows["max_stress_position"],
            }
        stresses = [layer.stress(displacement, rise) for layer in self._layers]
        straight = (self._straight_flaw(n, stresses[n], deflection) for n in range(3))
        self._flaw = max(self._flaw, *straight, key=lambda place: place["value"])
        tensions = largest_principal(np.concatenate([each.reshape(-1, 6) for each in stresses]))
        self._when[tensions > self._most] = deflection
        self._most = np.maximum(self._most, tensions)
        moduli = self._test.weibull_modulus, *MODULI
        return np.array(
            [
                -self._whole * forces[self._section, 0].sum(),
                windows["stress"],
                windows["max_stress"],
                self._flaw["value"],
                *(weakest_link_stress(self._most, self._areas, each) for each in moduli),
            ]
        )

    def greatest(self) -> Places:
        worst = box = int(self._most.argmax())
        face = 0
        while box >= self._layers[face].areas.size:
            box, face = box - self._layers[face].areas.size, face + 1
        value = weakest_link_stress(self._most, self._areas, self._test.weibull_modulus)
        weibull = self._place(face, self._layers[face].areas.shape, box, value, self._when[worst])
        return {"max_stress": self._window, "flaw_stress": self._flaw, "weibull_stress": weibull}

    def _straight_flaw(self, face: int, stress: Array, deflection: float) -> Place:
        """The worst flaw that runs right across the chip."""
        if stress.ndim == 4:
            stress = np.average(stress, axis=2, weights=self._layers[face].areas[0, 0])
            # The model's mirror image in z cancels these two shears.
            stress[..., 4:] = 0
        tensions = largest_principal(stress)
        return self._place(face, tensions.shape, int(tensions.argmax()), tensions.max(), deflection)

    def _place(
        self, face: int, shape: tuple[int, ...], box: int, value: float, deflection: float
    ) -> Place:
        name, centres = _FACES[face][0], self._layers[face].centres
        along, up = np.unravel_index(box, shape)[:2]
        position = centres[1][up] - self._at.body_bottom if name == "end" else centres[0][along]
        return {
            "value": float(value),
            "deflection": float(deflection),
            "face": name,
            "position": float(position),
        }
