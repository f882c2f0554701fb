"""Other measures of the ceramic's stress on a 2D strip, to ask how a trend depends on them."""

from chipcal.fem.laws.plasticity import J2Plasticity
from chipcal.fem.models.chip.inelastic import InelasticChip
from chipcal.fem.models.chip.problem import (
    ceramic_windows,
    chip_section_nodes,
    measure_chip,
    meshed_problem,
)
from chipcal.fem.threads import one_blas_thread
from chipcal.meshes.layout import lay_out
from chipcal.specimen import Specimen
from chipcal.specimen.plasticity import Plasticity

ROOM = 25.0
_STEPS = 20


def elastic_probes(
    specimen: Specimen, level: float, plane_strain: bool = False, bare: float = 0.0
) -> dict[str, float]:
    """Return the force, and the stress in several windows and at the chip's mid-plane.

    `small` and `large` are windows a quarter and twice the usual size. `inboard` and `outboard`
    lie just clear of the termination's edge. At the mid-plane, `axial` is force over area and
    `bending` is what the moment there adds to the underside.
    """
    problem = meshed_problem(specimen, 2, level, plane_strain, bare)
    solution, chip = problem.solve(), specimen.chip
    usual = measure_chip(specimen, problem, solution)
    section = chip_section_nodes(problem.space)
    below = lay_out(specimen, 2).body_bottom + chip.thickness / 2 - problem.space.nodes[section, 1]
    windows = {"small": (0.25, 0.0), "large": (2.0, 0.0), "inboard": (1, -1), "outboard": (1, 1)}
    return {
        "force": usual["force"],
        "stress": usual["stress"],
        "max_stress": usual["max_stress"],
        **{
            name: ceramic_windows(specimen, problem, solution.displacement, *window)["stress"]
            for name, window in windows.items()
        },
        "axial": usual["force"] / (chip.width * chip.thickness),
        "bending": float(-6 * solution.reactions[section, 0] @ below / chip.thickness**2),
    }


def yielding_probes(
    specimen: Specimen, law: Plasticity, level: float, bare: float = 0.0
) -> dict[str, float]:
    """Return the stresses with solder that yields, in plane stress.

    A bend is applied at room temperature, and a change of temperature ends there.
    """
    problem = meshed_problem(specimen, 2, level, bare=bare)
    with one_blas_thread():
        chip = InelasticChip(problem, J2Plasticity(law), ROOM - problem.delta_t)
        [state] = chip.bdf.ramps([chip.newton.load(ROOM, problem.forces)], _STEPS)
    found = ceramic_windows(specimen, problem, chip.newton.displacement(state.x, state.load))
    return {"stress": found["stress"], "max_stress": found["max_stress"]}
