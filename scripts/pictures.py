"""Draw the manual's pictures again: python scripts/pictures.py"""

import shutil
import tempfile
from pathlib import Path

import chipcal
from chipcal.report.drawing import specimen_drawing

ROOT = Path(__file__).parent.parent


def main() -> None:
    docs, case = ROOT / "docs", ROOT / "examples" / "tutorial.toml"
    (docs / "specimen.png").write_bytes(specimen_drawing("png"))
    with tempfile.TemporaryDirectory() as name:
        solved, swept = Path(name, "solved"), Path(name, "swept")
        chipcal.solve(case, model="calibrated", out=solved)
        shutil.copy(solved / "sigma_xx.png", docs / "tutorial-stress.png")
        grid = {"chip.band": "0.25:0.75:6", "chip.thickness": "1.0,1.3"}
        chipcal.sweep(case, vary=grid, model="calibrated", out=swept)
        shutil.copy(swept / "stress.png", docs / "tutorial-band.png")


if __name__ == "__main__":
    main()
