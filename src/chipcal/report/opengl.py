"""Draw scenes with pyvista. Run as a child process: without OpenGL, VTK can crash."""

import pickle
import sys
from pathlib import Path

import numpy as np
import pyvista
from matplotlib.colors import to_rgb

from chipcal.fem.export.mesh_files import in_space
from chipcal.report.scene import BANDS, Scene


def draw(scene: Scene, path: Path) -> None:
    dim = scene.points.shape[1]
    # Seen from its planes of symmetry the quarter is mirrored, so that x still runs to the right.
    mirror = np.array([1, 1, 1 if scene.outside else -1])
    kind = pyvista.CellType.TRIANGLE if dim == 2 else pyvista.CellType.TETRA
    grid = pyvista.UnstructuredGrid({kind: scene.cells}, in_space(scene.points) * mirror)
    values = scene.values
    if values is not None and np.isnan(values).any():
        # Parts without results would hide those with.
        grid["values"] = values
        grid = grid.extract_cells(np.isfinite(values[scene.cells]).all(axis=1))
        values = grid["values"]
    plotter = pyvista.Plotter(off_screen=True, window_size=[1100, 800])
    style = {"show_edges": True, "edge_color": "#333333", "edge_opacity": 0.45, "line_width": 0.6}
    style |= {"ambient": 0.6, "diffuse": 0.45, "lighting": dim == 3}
    if values is None:
        colours = np.array([to_rgb(colour) for colour in scene.colours])[scene.labels]
        plotter.add_mesh(grid, scalars=colours, rgb=True, preference="cell", **style)
    else:
        colouring = {"scalars": values, "clim": scene.limits}
        plotter.add_mesh(
            grid, cmap="viridis", n_colors=BANDS, show_scalar_bar=False, **colouring, **style
        )

    low, high = in_space(np.array([scene.low, scene.high])) * mirror
    size = abs(high - low)
    centre = (low + high) / 2
    direction = (0, 0, 1) if dim == 2 else (0.9, 0.6, 1) if scene.outside else (-0.45, 0.4, 1)
    plotter.enable_parallel_projection()
    plotter.camera_position = [centre + 300 * np.array(direction), centre, (0, 1, 0)]
    plotter.camera.parallel_scale = (0.56 if dim == 2 else 0.68) * max(size[1], 0.75 * size[0])
    plotter.reset_camera_clipping_range()
    plotter.screenshot(path)
    plotter.close()


if __name__ == "__main__":
    # The parent process wrote this into a private folder.
    folder = Path(sys.argv[1])
    for index, each in enumerate(pickle.loads((folder / "scenes").read_bytes())):
        draw(each, folder / f"{index}.png")
