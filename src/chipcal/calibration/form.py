"""Which constants the calibrated models have, and where their fit starts."""

import tomllib
from importlib import resources


def starting_constants(model: str) -> dict[str, float]:
    """Return the constants of "flex" or "thermal", named as a calibration table names them."""
    text = (resources.files("chipcal.calibration") / "form.toml").read_text("utf-8")
    return {
        term if group == "coefficient" else f"{term}^{group}": value
        for term, entries in tomllib.loads(text)[model].items()
        for group, value in entries.items()
    }
