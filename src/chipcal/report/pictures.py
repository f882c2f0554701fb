"""Pictures of FE fields as PNG, with or without OpenGL."""

import io
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
from matplotlib import colormaps
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.figure import Figure
from matplotlib.image import imread

from chipcal.fem.export.mesh_files import write_vtu
from chipcal.fem.fields import Field
from chipcal.fem.results import PackedField
from chipcal.report.findings import Picture
from chipcal.report.scene import BANDS, Scene, compose

_SECONDS_EACH = 60


def render_pictures(
    pictures: Sequence[Picture], meanwhile: Callable[[], object] = lambda: None
) -> list[bytes]:
    """Return a PNG for each picture: by pyvista, or as a plain section if that cannot run.

    `meanwhile` is called while another process draws.
    """
    if not pictures:
        return []
    scenes = [compose(picture) for picture in pictures]
    with tempfile.TemporaryDirectory(prefix="chipcal-") as name, ThreadPoolExecutor(1) as waiter:
        folder = Path(name)
        (folder / "scenes").write_bytes(pickle.dumps(scenes))
        # -P keeps the working folder off the child's import path.
        command = [sys.executable, "-P", "-m", "chipcal.report.opengl", name]
        seconds = _SECONDS_EACH * len(scenes)
        drawn = waiter.submit(
            subprocess.run, command, capture_output=True, check=True, timeout=seconds
        )
        meanwhile()
        try:
            drawn.result()
        except subprocess.SubprocessError:
            return [_section_png(scene) for scene in scenes]
        return [_with_scale(scene, folder / f"{n}.png") for n, scene in enumerate(scenes)]


def write_field_files(folder: Path, field: PackedField, scalar: str) -> None:
    """Write field.vtu, mesh.png and a picture named after the scalar."""
    write_pictures(folder, field, [Picture(scalar, "", field, scalar)])


def write_pictures(folder: Path, field: PackedField, others: Sequence[Picture]) -> None:
    """Write field.vtu, mesh.png and these other pictures."""
    write_vtu(folder / "field.vtu", Field.from_plain(field))
    pictures = [Picture("mesh", "", field, outside=True), *others]
    for picture, image in zip(pictures, render_pictures(pictures), strict=True):
        (folder / f"{picture.name}.png").write_bytes(image)


def _with_scale(scene: Scene, rendered: Path) -> bytes:
    figure = Figure(figsize=(7, 4.7), layout="constrained")
    axes = figure.subplots()
    axes.imshow(imread(rendered))
    axes.set_axis_off()
    return _finish(figure, scene, "")


def _finish(figure: Figure, scene: Scene, title: str) -> bytes:
    axes = figure.axes[0]
    figure.suptitle(f"{title}{scene.note}", fontsize=9, x=0.01, horizontalalignment="left")
    if scene.values is not None:
        scale = ScalarMappable(Normalize(*scene.limits), colormaps["viridis"].resampled(BANDS))
        figure.colorbar(scale, ax=axes, label=scene.scale_title, extend="both", shrink=0.85)
    stream = io.BytesIO()
    figure.savefig(stream, format="png", dpi=150)
    return stream.getvalue()


def _section_png(scene: Scene) -> bytes:
    """Draw the section on the plane z = 0 with matplotlib."""
    on_plane = abs(scene.points[:, 2:]).sum(axis=1)[scene.cells] < 1e-9
    touching = on_plane.sum(axis=1) == 3
    triangles = scene.cells[touching][on_plane[touching]].reshape(-1, 3)
    x, y = scene.points[:, :2].T

    figure = Figure(figsize=(7, 5.6), layout="constrained")
    axes = figure.subplots()
    if scene.values is None:
        colours, regions = ListedColormap(scene.colours), scene.labels[touching] + 0.5
        axes.tripcolor(x, y, triangles, facecolors=regions, cmap=colours, clim=(0, colours.N))
    else:
        coloured = triangles[np.isfinite(scene.values[triangles]).all(axis=1)]
        values = np.nan_to_num(scene.values)
        axes.tripcolor(x, y, values, triangles=coloured, shading="gouraud", clim=scene.limits)
    axes.triplot(x, y, triangles, color="#333333", linewidth=0.25)
    margin = 0.08 * (scene.high - scene.low).max()
    axes.set_xlim(scene.low[0], scene.high[0] + margin)
    axes.set_ylim(scene.low[1] - margin, scene.high[1] + margin)
    axes.set(aspect="equal", xlabel="x, mm", ylabel="y, mm")
    return _finish(figure, scene, "Section at z = 0. ")
