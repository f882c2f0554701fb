"""Isotropic linear thermoelasticity. Stresses are xx, yy, zz, xy, yz, zx in 2D and 3D alike."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from chipcal.meshes.mesh import Array, Mesh
from chipcal.specimen import Material

COMPONENTS = ((0, 0), (1, 1), (2, 2), (0, 1), (1, 2), (2, 0))
NORMAL = np.array([1.0, 1, 1, 0, 0, 0])


@dataclass(frozen=True)
class Elasticity:
    """For each cell: Lame's constants, and the stress per kelvin of a cell that cannot expand.

    In plane stress `lame` and `thermal` are the reduced in-plane constants.
    """

    lame: Array
    shear: Array
    thermal: Array
    plane_stress: bool

    @classmethod
    def of(
        cls, mesh: Mesh, materials: Mapping[str, Material], plane_strain: bool = False
    ) -> "Elasticity":
        used = [materials[name] for name in mesh.regions]
        modulus, poisson, cte = np.array([(m.modulus, m.poisson, m.cte) for m in used]).T
        plane_stress = mesh.dim == 2 and not plane_strain
        confinement = 1 - poisson if plane_stress else 1 - 2 * poisson
        lame = modulus * poisson / ((1 + poisson) * confinement)
        shear = modulus / (2 * (1 + poisson))
        thermal = -modulus * cte / confinement
        return cls(lame[mesh.labels], shear[mesh.labels], thermal[mesh.labels], plane_stress)

    def stress(self, cells: Array, strain: Array, delta_t: float = 0.0) -> Array:
        """Return stress for tensor strains given as (cell, point, component)."""
        pressure = self.lame[cells, None] * (strain @ NORMAL) + self.thermal[cells, None] * delta_t
        stress = 2 * self.shear[cells, None, None] * strain + pressure[..., None] * NORMAL
        if self.plane_stress:
            stress[..., 2] = 0
        return np.asarray(stress)


def small_strain(gradients: Array, displacement: Array) -> Array:
    """Return tensor strain from shape function gradients and (cell, node, direction) values."""
    slope = displacement.transpose(0, 2, 1)[:, None] @ gradients
    strain = np.zeros((*slope.shape[:2], 6))
    for index, (i, j) in enumerate(COMPONENTS):
        if max(i, j) < slope.shape[-1]:
            strain[..., index] = (slope[..., i, j] + slope[..., j, i]) / 2
    return strain


def as_tensor(components: Array) -> Array:
    """Return the symmetric 3 x 3 matrices of six components."""
    return components[..., [[0, 3, 5], [3, 1, 4], [5, 4, 2]]]


def largest_principal(stress: Array) -> Array:
    return np.asarray(np.linalg.eigvalsh(as_tensor(stress))[..., -1])


def von_mises(stress: Array) -> Array:
    deviator = stress - (stress @ NORMAL)[..., None] * NORMAL / 3
    return np.asarray(np.sqrt(1.5 * deviator**2 @ (2 - NORMAL)))
