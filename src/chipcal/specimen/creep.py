"""Constants of solder's steady-state creep laws, as their sources print them.

Each form gives a tensile rate in 1/s for a stress s in MPa and a temperature T in kelvin. Only
data is here: whichever route uses a law evaluates it with its own code.
"""

from dataclasses import dataclass

from chipcal.specimen.damage import SYED_SCHUBERT, SYED_WIESE


@dataclass(frozen=True)
class Garofalo:
    """factor sinh(multiplier s)^exponent exp(-activation / T), with `activation` in kelvin."""

    factor: float
    multiplier: float
    exponent: float
    activation: float


@dataclass(frozen=True)
class Norton:
    """factor s^exponent exp(-activation / T), with `activation` in kelvin."""

    factor: float
    exponent: float
    activation: float


@dataclass(frozen=True)
class DoublePower:
    """The sum of two power laws: one leads at low stress, and one at high."""

    low: Norton
    high: Norton


@dataclass(frozen=True)
class Wong:
    """exp(-energy / kT) (low_factor (s / E)^low_exponent + high_factor (s / E)^high_exponent).

    `energy` is in eV, and E = modulus - softening T in MPa.
    """

    energy: float
    low_factor: float
    low_exponent: float
    high_factor: float
    high_exponent: float
    modulus: float
    softening: float


@dataclass(frozen=True)
class Darveaux:
    """factor (G / T) sinh(multiplier s / G)^exponent exp(-energy / kT), with s and G in psi.

    `energy` is in eV, and G = modulus - softening (T - reference).
    """

    factor: float
    multiplier: float
    exponent: float
    energy: float
    modulus: float
    softening: float
    reference: float


@dataclass(frozen=True)
class CreepLaw:
    """A form with its constants, its alloy, and Syed's damage constant where he fitted one."""

    rate: Garofalo | Norton | DoublePower | Wong | Darveaux
    solder: str
    damage_constant: float | None = None


# Syed (2004, corrected), Table 1.
SCHUBERT = Garofalo(factor=277984, multiplier=0.02447, exponent=6.41, activation=6500)
WIESE = DoublePower(
    low=Norton(factor=4e-7, exponent=3, activation=3223),
    high=Norton(factor=1e-12, exponent=12, activation=7348),
)
# Syed (2001).
WONG = Wong(
    energy=0.468,
    low_factor=1.7e12,
    low_exponent=3,
    high_factor=8.9e24,
    high_exponent=7,
    modulus=56000,
    softening=88,
)
DARVEAUX = Darveaux(
    factor=0.114,
    multiplier=751,
    exponent=3.3,
    energy=0.548,
    modulus=1.9e6,
    softening=8100,
    reference=273,
)

CREEP_LAWS = {
    "schubert-sac": CreepLaw(SCHUBERT, "SAC", SYED_SCHUBERT),
    "wiese-sac": CreepLaw(WIESE, "SAC", SYED_WIESE),
    "darveaux-snpb": CreepLaw(DARVEAUX, "SnPb"),
    "wong-snpb": CreepLaw(WONG, "SnPb"),
}
DEFAULT_LAWS = {"SAC": "schubert-sac", "SnPb": "darveaux-snpb"}
