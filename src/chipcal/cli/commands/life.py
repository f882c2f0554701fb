"""`chipcal life`: a chip's thermal fatigue life."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Annotated, Any, Final

from typer import Exit, Option

from chipcal.cli import groups, options
from chipcal.cli.console import note, print_table, show
from chipcal.cli.cycles import print_count
from chipcal.fatigue.results import CreepResult, LifeResult


def command(
    case: options.CaseFile,
    *,
    settings: options.Settings = None,
    fraction: Annotated[
        float, options.ratio("fraction", "Also give the cycles by which this share has failed")
    ] = 0.01,
    weibull_slope: Annotated[
        float, Option("--weibull-slope", help="Scatter of the lives, as a Weibull slope.")
    ] = 3.0,
    fe: Annotated[
        bool, Option("--fe", help="Also solve for plastic strain, and add four laws that use it.")
    ] = False,
    cycles: Annotated[
        int, Option(help="With --fe, run so many cycles and use the last. 0 is one ramp up.")
    ] = 0,
    creep: options.CreepLaw = None,
    solving: groups.PlasticCase,
    as_json: options.Json = False,
) -> None:
    """Give a chip's solder fatigue life under a temperature cycle.

    Uses Blattau and Hillman's springs with two energy laws for SAC, and Engelmaier's law for SnPb.
    The case needs a [cycle] table or load.delta_t. --creep adds Syed's lives from finite elements.

    Example: chipcal life examples/resistor-2512.toml --fraction 0.001
    """
    from chipcal.fatigue.life import fatigue_life
    from chipcal.inputs.case import parse_settings, read_case

    loaded = read_case(case, parse_settings(settings))
    if fe:
        note("Solving for plastic strain; in 3D a ramp takes about a minute.")
    elif creep:
        note("Cycling the joint until it settles; in 3D that takes 5 to 30 s for most chips.")
    result = fatigue_life(
        loaded,
        fraction=fraction,
        weibull_slope=weibull_slope,
        fe=fe,
        cycles=cycles,
        creep=creep,
        **solving.arguments(),
    )
    show(result, as_json, _describe)
    if (solved := result.get("fe") or result.get("creep")) and not solved["converged"]:
        raise Exit(1)


def _describe(result: LifeResult) -> None:
    cycle = result["cycle"]
    if cycle:
        print_count(cycle, "the log")
    print_table(
        ["Blattau and Hillman's model", ""],
        [
            ("RMS swing, K" if cycle and cycle["repeats"] > 1 else "swing, K", result["delta_t"]),
            ("force, N", result["force"]),
            ("shear stress, MPa", result["shear_stress"]),
            ("shear strain range, mm/mm", result["shear_strain"]),
            ("energy a cycle, MPa", result["energy"]),
        ],
    )
    print()
    shares = result["compliance_shares"].items()
    print_table(["spring", "compliance"], [(name, f"{share:.1%}") for name, share in shares])
    print()
    if fe := result.get("fe"):
        labels = {
            "plastic_strain": "plastic strain",
            "plastic_shear_strain": "plastic shear strain",
        }
        heading = [f"{fe['dim']}D FE, under the part", "mm/mm", "mesh error", "step error"]
        print_table(heading, _with_errors(fe, labels, ("", "_step")))
        print()
    if creep := result.get("creep"):
        _describe_creep(creep)
    if result["lives"]:
        _describe_lives(result)
    print(f"\n{'* ' if result['recommended'] else ''}{result['advice']}")


def _with_errors(
    fe: Mapping[str, Any], labels: Mapping[str, str], sources: Sequence[str]
) -> Iterator[list[Any]]:
    for name, label in labels.items():
        yield [label, fe[name], *(f"{fe[f'{name}{each}_error']:.1%}" for each in sources)]


def _describe_creep(creep: CreepResult) -> None:
    sources = ("_mesh", "_step", "_settling", "")
    heading = [f"{creep['dim']}D FE by {creep['law']}\nunder the part", "a cycle\nadds"]
    heading += [f"{source[1:] or 'whole'}\nerror" for source in sources]
    labels = {"energy": "creep energy, MPa", "strain": "creep strain, mm/mm"}
    print_table(heading, _with_errors(creep, labels, sources))
    print(
        f"That took {creep['cycles']} cycles, with {creep['steps']} steps in the last pass, and "
        f"{creep['dofs']:,} unknowns.\n"
    )


def _describe_lives(result: LifeResult) -> None:
    columns: Final = ("solder", "statistic", "cycles", "characteristic", "cycles_to_fraction")
    failed = (f"cycles to\n{share:g} % failed" for share in (63.2, 100 * result["fraction"]))
    print_table(
        ["law", *columns[:3], *failed],
        [
            (law + " *" * (law == result["recommended"]), *(life[key] for key in columns))
            for law, life in result["lives"].items()
        ],
    )
    print(f"The last two columns assume a Weibull slope of {result['weibull_slope']:g}.")
