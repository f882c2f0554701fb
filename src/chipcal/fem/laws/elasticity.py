"""Linear thermoelasticity, isotropic or of an orthotropic laminate whose thickness lies along y.

Stresses are xx, yy, zz, xy, yz, zx in 2D and 3D alike.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from chipcal.meshes.mesh import Array, Mesh
from chipcal.specimen import Material

COMPONENTS = ((0, 0), (1, 1), (2, 2), (0, 1), (1, 2), (2, 0))
NORMAL = np.array([1.0, 1, 1, 0, 0, 0])


@dataclass(frozen=True)
class Elasticity:
    """By region: the elasticity matrix for engineering strains, and the expansion per kelvin.

    In plane stress the matrix is reduced to the plane. `labels` gives each cell's region.
    """

    stiffness: Array
    expansion: Array
    labels: Array
    plane_stress: bool

    @classmethod
    def of(
        cls, mesh: Mesh, materials: Mapping[str, Material], plane_strain: bool = False
    ) -> "Elasticity":
        used = [materials[name] for name in mesh.regions]
        plane_stress = mesh.dim == 2 and not plane_strain
        stiffness = np.array([_stiffness(material, plane_stress) for material in used])
        expansion = np.array([(m.cte, m.cte_through, m.cte, 0, 0, 0) for m in used])
        return cls(stiffness, expansion, mesh.labels, plane_stress)

    def stress(self, cells: Array, strain: Array, delta_t: float = 0.0) -> Array:
        """Return stress for tensor strains given as (cell, point, component)."""
        regions = self.labels[cells]
        thermal = np.einsum("rij,rj->ri", self.stiffness, self.expansion)[regions, None] * delta_t
        return np.asarray((strain * (2 - NORMAL)) @ self.stiffness[regions] - thermal)


def _stiffness(material: Material, plane_stress: bool) -> Array:
    along, through = material.poisson, material.poisson_through
    softer = material.modulus / material.modulus_through
    compliance = np.array(
        [[1, -through, -along], [-through, softer, -through], [-along, -through, 1]]
    )
    stiffness = np.diag([0.0, 0, 0, *[material.shear_modulus_through] * 2, material.shear_modulus])
    stressed = slice(2 if plane_stress else 3)
    stiffness[stressed, stressed] = material.modulus * np.linalg.inv(compliance[stressed, stressed])
    return stiffness


def small_strain(gradients: Array, displacement: Array) -> Array:
    """Return tensor strain from shape function gradients and (cell, node, direction) values."""
    return symmetric_part(displacement.transpose(0, 2, 1)[:, None] @ gradients)


def symmetric_part(slope: Array) -> Array:
    """Return the six tensor strains of displacement gradients, which fill the last two axes."""
    strain = np.zeros((*slope.shape[:-2], 6))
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
