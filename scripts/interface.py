"""Observe chipcal's public interface, as names under subjects.

tests/released/interface.json holds what has been released, and the tests require all of it. At a
release, run this file to add what is new. It never removes anything.
"""

import contextlib
import csv
import inspect
import io
import json
import shlex
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import typer

import chipcal
from chipcal.__main__ import build_app, main
from chipcal.analytic.strengths import STRENGTHS
from chipcal.fatigue import creep_laws
from chipcal.inputs.keys import KEYS, MATERIAL_KEYS
from chipcal.inputs.quantities import UNITS
from chipcal.models.registry import BEND, CLOSED_FORMS, FE
from chipcal.notices.wording import catalogue
from chipcal.specimen import MATERIALS, SIZES
from chipcal.studies.catalogue import all_studies
from chipcal.web.app import create_app
from chipcal.web.checks import Checks
from chipcal.web.form import FIELDS

ROOT = Path(__file__).resolve().parent.parent
RECORD = ROOT / "tests" / "released" / "interface.json"

# A subject, and a name that it has.
Facts = Iterator[tuple[str, str]]

# Between them these reach every optional part of a result. They run in the examples folder.
SAMPLES = {
    "solve": "solve reference.toml --dim 2 --model applet --out OUT",
    "solve-heated": "solve reference.toml --dim 2 --set load.delta_t=100",
    "export": "export reference.toml --dim 2 --level 0 --out OUT/chip.inp",
    "sweep": "sweep reference.toml --vary chip.band=0.4,1.2 --dim 2 --out OUT",
    "sweep-heated": "sweep reference.toml --vary load.delta_t=100 --dim 2",
    "sensitivity": "sensitivity reference.toml --vary pad.length=+-10% --samples 8 --out OUT",
    "risk": "risk capacitor-1206.toml --out OUT",
    "risk-parts": "risk capacitor-1206.toml --parts parts.csv --log gauge-log.csv --out OUT",
    "fit": "fit bend-test.csv --case capacitor-1206.toml --out OUT",
    "bend": "bend bend-1206.toml --dim 2 --tolerance 0.2 --out OUT",
    "board": "board board/sensor.kicad_pcb --fixture board/connector.toml --max-ppm 10 "
    "--gauges board/gauges.csv --tolerance 0.2 --out OUT",
    "inspect": "inspect gauge-log.csv",
    "life": "life capacitor-1005m.toml --fe --dim 2 --out OUT",
    "life-creep": "life own-creep.toml --creep garofalo --dim 2 --out OUT",
    "sweep-life": "sweep own-creep.toml --vary cycle.low=0 --creep garofalo --dim 2 --out OUT",
    "check-life": "check --life --model blattau-hillman",
    "loop-chip": "loop resistor-2512.toml",
    "loop": "loop cbga.toml --field daily-cycle.toml --test-life 1310 --sigma 0.14 --best-dwell "
    "--out OUT",
    "loop-fe": "loop resistor-2512.toml --fe --dim 2",
    "calibrate": "calibrate --out OUT",
    "check": "check --model applet --baseline dissertation --junit OUT/check.xml",
    "check-heated": "check --thermal --model blattau-hillman",
    "run": "run case-studies --out OUT",
    "run-list": "run --list",
}
# A fit may choose other constants, `study` observes each study, and the rest only echo the input.
_NOT_ENTERED = (
    "calibrated.constants",
    "calibrated_thermal.constants",
    "creep.constants",
    "run: studies",
    ".values",
    " inputs",
    " case",
    ".case",
)


def declared() -> Facts:
    """Commands, options, functions, classes, case keys and the names that they accept."""
    for name, command in typer.main.get_command(build_app()).commands.items():
        subject = f"chipcal {name}"
        yield subject, _needs(p.opts[0] for p in command.params if p.required)
        for p in command.params:
            takes = "flag" if getattr(p, "is_flag", False) else "list" if p.multiple else "value"
            yield from ((subject, f"{flag} {takes}={p.default}") for flag in p.opts)
    for name in chipcal.__all__:
        yield "chipcal", name
        if inspect.isfunction(exported := getattr(chipcal, name)):
            yield from _signature(name, exported)
    for name in ("changed", "table", "to_toml"):
        yield from _signature(f"Case.{name}", getattr(chipcal.Case, name))
    case = chipcal.read_case({"load.strain": 0.001})
    specimen = case.specimen
    parts = specimen.chip, specimen.joint, specimen.pad, specimen.board, specimen.load
    for each in (case, specimen, *parts, specimen.chip.material, chipcal.InputError("")):
        own = set(dir(each)) - set(dir(Exception))
        yield from ((type(each).__name__, name) for name in own if not name.startswith("_"))
    for error in (chipcal.InputError, chipcal.SolveError):
        yield from ((f"{error.__name__} is", base.__name__) for base in error.__mro__)
    choices = {
        "case keys": [*KEYS, *MATERIAL_KEYS],
        "creep laws": [*creep_laws.BUILT_IN, *creep_laws.FORMS],
        "materials": MATERIALS,
        "models": [FE, BEND, *(name for names in CLOSED_FORMS.values() for name in names)],
        "notices": catalogue(),
        "sizes": SIZES,
        "strengths": STRENGTHS,
        "studies": all_studies(),
        **{f"units of {kind}": units for kind, units in UNITS.items()},
    }
    yield from ((subject, name) for subject, names in choices.items() for name in names)


def _signature(name: str, function: Any) -> Facts:
    parameters = inspect.signature(function).parameters.values()
    yield f"{name}()", _needs(p.name for p in parameters if p.default is p.empty)
    for place, p in enumerate(parameters):
        default = "" if p.default is p.empty else f"={p.default!r}"
        yield f"{name}()", p.name + default + ("" if p.kind is p.KEYWORD_ONLY else f" at {place}")


def _needs(names: Iterator[str]) -> str:
    """One fact for them all, so that a further required argument breaks it too."""
    return f"needs {' '.join(names) or 'nothing'}"


def routes() -> Facts:
    """The calculator's routes, the fields that they take and the keys that they answer with."""
    app = create_app(Checks())
    for rule in app.url_map.iter_rules():
        yield from (("routes", f"{method} {rule}") for method in rule.methods - {"HEAD", "OPTIONS"})
    yield from (("form fields", key) for key in FIELDS)
    yield from _keys("GET /risk", app.test_client().get("/risk").json)
    yield from _keys("GET /risk refused", app.test_client().get("/risk?load=what").json)


def sample(name: str) -> Facts:
    """The keys that one of `SAMPLES` prints, its files, and their keys or columns."""
    with tempfile.TemporaryDirectory() as folder:
        arguments = [word.replace("OUT", folder) for word in shlex.split(SAMPLES[name])]
        with (
            contextlib.chdir(ROOT / "examples"),
            contextlib.redirect_stdout(io.StringIO()) as printed,
            contextlib.suppress(SystemExit),
        ):
            main([*arguments, "--json"])
        result = json.loads(printed.getvalue())
        yield from _keys(name, result)
        for file in Path(folder).iterdir():
            yield f"{name} writes", file.name
            if file.suffix == ".csv":
                columns = next(csv.reader(file.read_text("utf-8").splitlines()))
                yield from ((f"{name} writes {file.name}", column) for column in columns)
            elif file.suffix == ".json" and (content := json.loads(file.read_bytes())) != result:
                yield from _keys(f"{name} writes {file.name}", content)


def study(name: str, record: dict[str, Any]) -> Facts:
    """The keys of one study in results.json."""
    yield from _keys(f"study {name}", record)


def _keys(source: str, value: Any, path: str = "") -> Facts:
    subject = f"{source}: {path}" if path else source
    if isinstance(value, list):
        for item in value:
            yield from _keys(source, item, f"{path}[]")
    elif isinstance(value, dict) and not subject.endswith(_NOT_ENTERED):
        for key, item in value.items():
            yield subject, key
            yield from _keys(source, item, f"{path}.{key}" if path else key)


def released() -> dict[str, dict[str, list[str]]]:
    """Return the record: for each part of the interface, names by subject."""
    return json.loads(RECORD.read_bytes()) if RECORD.exists() else {}


def lost(part: str, facts: Facts) -> list[tuple[str, str]]:
    """Return what was released in this part of the interface and is not among the facts."""
    promised = {(subject, name) for subject, names in released()[part].items() for name in names}
    return sorted(promised - set(facts))


def record() -> None:
    parts = {"declared": declared(), "routes": routes()} | {name: sample(name) for name in SAMPLES}
    parts |= {f"study {n}": study(n, found) for n, found in chipcal.run()["studies"].items()}
    content = released()
    for part, facts in parts.items():
        subjects = content.setdefault(part, {})
        for subject, name in facts:
            subjects[subject] = sorted({*subjects.get(subject, ()), name})
    # One line a subject keeps the file short and its changes easy to review.
    blocks = (
        f"{json.dumps(part)}: {{\n"
        + ",\n".join(f" {json.dumps(s)}: {json.dumps(names)}" for s, names in sorted(found.items()))
        + "\n}"
        for part, found in sorted(content.items())
    )
    RECORD.write_text("{\n" + ",\n".join(blocks) + "\n}\n", "utf-8")


if __name__ == "__main__":
    record()
