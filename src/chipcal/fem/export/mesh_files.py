"""Fields as files for gmsh and ParaView. The only importer of meshio."""

from collections.abc import Mapping
from pathlib import Path

import meshio
import numpy as np

from chipcal.fem.fields import Field
from chipcal.meshes.mesh import Array

_CELL_TYPES = {2: "triangle6", 3: "tetra10"}


def in_space(vectors: Array) -> Array:
    """Return plane or solid vectors with three components."""
    return np.pad(vectors, ((0, 0), (0, 3 - vectors.shape[1])))


def write_vtu(path: Path, field: Field) -> None:
    """Write the results, with a cell array `region` and one of 0 and 1 named after each region."""
    if field.data:
        nodes, cells, point_data = field.nodal()
    else:
        nodes, cells, point_data = np.arange(len(field.nodes)), field.cells, {}
    if field.displacement is not None:
        point_data["displacement"] = in_space(field.displacement)[nodes]
    cell_data = {"region": [field.labels]}
    for label, name in enumerate(field.regions):
        cell_data[name] = [(field.labels == label).astype(np.uint8)]
    blocks = [(_CELL_TYPES[field.dim], cells)]
    mesh = meshio.Mesh(in_space(field.nodes)[nodes], blocks, point_data, cell_data)
    mesh.write(path, "vtu", binary=True)


def write_surface(path: Path, nodes: Array, cells: Array, values: Mapping[str, Array]) -> None:
    """Write a flat mesh of six-node triangles as VTU, with values at its nodes."""
    mesh = meshio.Mesh(in_space(nodes), [(_CELL_TYPES[2], cells)], dict(values))
    mesh.write(path, "vtu", binary=True)


def write_msh(path: Path, field: Field) -> None:
    """Write the mesh, with each region as a named physical group."""
    tags = [(field.labels + 1).astype(np.int32)]
    mesh = meshio.Mesh(
        in_space(field.nodes),
        [(_CELL_TYPES[field.dim], field.cells)],
        cell_data={"gmsh:physical": tags, "gmsh:geometrical": tags},
        field_data={name: np.array([n + 1, field.dim]) for n, name in enumerate(field.regions)},
    )
    mesh.write(path, "gmsh22", binary=True)
