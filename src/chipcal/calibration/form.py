"""Which constants the calibrated models have, and where their fit starts."""

import tomllib
from pathlib import Path

FORM = Path(__file__).with_name("form.toml")


def starting_constants(model: str, path: Path = FORM) -> dict[str, float]:
    """Return the constants of "flex" or "thermal", named as a calibration table names them."""
    return {
        term if group == "coefficient" else f"{term}^{group}": value
        for term, entries in tomllib.loads(path.read_text("utf-8"))[model].items()
        for group, value in entries.items()
    }
