"""The heated chip with yielding solder as a deck, to check our plasticity against CalculiX's."""

from chipcal.fem.export.calculix import mean_over_set, run_ccx
from chipcal.fem.export.deck import deck_text, numbers, print_lines, temperature_lines
from chipcal.fem.export.solder import solder_lines
from chipcal.fem.models.chip.heating import Heating
from chipcal.specimen.curves import value_at
from chipcal.specimen.errors import refuse


def ccx_plastic_strain(heating: Heating, level: float, steps: int) -> float:
    """Return CalculiX's `plastic_strain` for one ramp, with linear isotropic hardening."""
    law, problem = heating.law, heating.problem(level)
    if heating.cycles or any(value for _, value in law.kinematic_modulus):
        raise refuse("plasticity", "the deck holds one ramp, with isotropic hardening only.")
    flow = ["*PLASTIC"]
    for at, stress in law.yield_stress:
        hardened = stress + value_at(law.isotropic_modulus, at)
        flow += [numbers([stress, 0, at]), numbers([hardened, 1, at])]
    step = [
        *("*STEP, INC=1000", "*STATIC", numbers([1 / steps, 1, 1e-5, 1 / steps])),
        *temperature_lines(heating.high),
        *("*EL PRINT, ELSET=JOINT, FREQUENCY=1000", "PEEQ", *print_lines("JOINT"), "*END STEP"),
    ]
    deck = deck_text(
        problem, step, heating.low, solder_lines(law.modulus, law.poisson, law.cte, flow)
    )
    return float(mean_over_set(run_ccx(deck), "equivalent", "JOINT")[0])
