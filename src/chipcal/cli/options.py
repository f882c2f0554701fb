"""Arguments and options that mean the same in every command."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, BadParameter, Option

from chipcal.analytic.strengths import STRENGTHS
from chipcal.inputs.quantities import Usual, parse_quantity
from chipcal.specimen import InputError


def _parse_ratio(text: str | float) -> float:
    if isinstance(text, Usual):
        return text
    try:
        return parse_quantity(text, "ratio")
    except InputError as error:
        raise BadParameter(str(error)) from None


def ratio(name: str, meaning: str) -> Any:
    """Return an option that takes 0.01 or 1%."""
    return Option(
        f"--{name}",
        metavar="RATIO",
        parser=_parse_ratio,
        help=f"{meaning}, as a ratio or with %.",
    )


CaseFile = Annotated[Path, Argument(metavar="CASE", help="A case file in TOML.")]
Settings = Annotated[
    list[str] | None,
    Option("--set", metavar="KEY=VALUE", help="Override a key of the case. Repeatable."),
]
Json = Annotated[bool, Option("--json", help="Print one JSON object and nothing else.")]
Junit = Annotated[Path | None, Option("--junit", metavar="FILE", help="Write JUnit XML here.")]
OutFolder = Annotated[Path, Option("--out", metavar="DIR", help="Folder for the results.")]
OptionalOutFolder = Annotated[
    Path | None, Option("--out", metavar="DIR", help="Also write results and pictures here.")
]
_MODEL = Option(
    "--model",
    metavar="MODEL",
    help="dissertation, applet, calibrated, an earlier stage, blattau-hillman, fe (3D finite "
    "elements), bend (those with flowing solder, in risk, fit and board), a calibration.json, or "
    "FILE.py:FUNCTION.",
)
ModelName = Annotated[str, _MODEL]
OptionalModelName = Annotated[str | None, _MODEL]
StrengthName = Annotated[
    str | None,
    Option(
        "--strength",
        metavar="NAME",
        help=f"{', '.join(STRENGTHS)}, soft for Syfer's of the nearest size, or a strength.json "
        "from chipcal fit. [default: generic-2mm, or alumina for that material]",
    ),
]
Target = Annotated[
    str,
    Option("--target", metavar="P", help='Probability for the allowable bend: 0.001 or "100 ppm".'),
]
Dim = Annotated[int, Option("--dim", min=2, max=3, help="Dimensions of the FE model.")]
OptionalDim = Annotated[
    int | None, Option("--dim", min=2, max=3, help="Solve by FE too, in 2 or 3 dimensions.")
]
Tolerance = Annotated[float, ratio("tolerance", "Refine until the estimated error is under this")]
CREEP_LAWS = (
    "schubert-sac, wiese-sac, anand-sac, darveaux-snpb, wong-snpb, anand-snpb, anand-snpbag, or "
    "norton, garofalo or anand with the case's [creep]"
)
CreepLaw = Annotated[
    str | None,
    Option(
        "--creep",
        metavar="LAW",
        help="Cycle creeping solder in FE, to a tolerance of 3% unless one is given: "
        f"{CREEP_LAWS}.",
    ),
]
Life = Annotated[
    bool,
    Option(
        "--life",
        help="Vary the case for its fatigue life. --model is then blattau-hillman, loop, clech or "
        "FILE.py:FUNCTION. It is implied by --creep, and by a case with a [cycle] and no load.",
    ),
]
PlaneStrain = Annotated[
    bool, Option("--plane-strain", help="In 2D, plane strain instead of plane stress.")
]
Jobs = Annotated[
    int | None,
    Option("--jobs", min=1, help="Cases solved at once. [default: one a core, as memory allows]"),
]
NoCache = Annotated[bool, Option("--no-cache", help="Neither read nor write solved cases.")]
Scheduler = Annotated[
    str | None,
    Option("--scheduler", metavar="ADDRESS", help="Solve on this Dask cluster instead of here."),
]
