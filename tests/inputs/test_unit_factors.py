"""Unit factors and physical constants against SciPy's, which are in SI units."""

import pytest
from scipy import constants as si

from chipcal.inputs.quantities import parse_quantity
from chipcal.specimen.units import BOLTZMANN, PSI_PER_MPA, ZERO_CELSIUS

MM, PSI, RANKINE = si.milli, si.psi, si.degree_Fahrenheit
# For each kind: its base unit, then the spellings of each unit with that unit's size.
KINDS = {
    "length": (
        MM,
        {"mm": MM, "um micron microns": si.micron, "cm": si.centi, "m": 1}
        | {"mil mils thou": si.mil, "in inch": si.inch},
    ),
    "volume": (
        MM**3,
        {"mm3": MM**3, "um3": si.micron**3, "mil3": si.mil**3}
        | {"nl": si.nano * si.litre, "ul": si.micro * si.litre},
    ),
    "stress": (
        si.mega,
        {"MPa": si.mega, "N/mm2": MM**-2, "GPa": si.giga, "kPa": si.kilo, "Pa": 1}
        | {"psi": PSI, "ksi": si.kilo * PSI, "Mpsi Msi": si.mega * PSI},
    ),
    "strain": (
        1,
        {"mm/mm strain": 1, "% percent": si.centi, "mm/m": MM}
        | {"microstrain microstrains ustrain ue µε um/m uin/in ppm": si.micro},
    ),
    "ratio": (1, {"-": 1, "% percent": si.centi, "ppm": si.micro}),
    "curvature": (1 / MM, {"1/mm /mm": 1 / MM, "1/m /m": 1, "1/in": 1 / si.inch}),
    "force": (
        1,
        {"N": 1, "kN": si.kilo, "kgf": si.kgf, "gf": si.gram * si.g, "lbf": si.lbf}
        | {"ozf oz": si.ounce * si.g},
    ),
    "moment": (MM, {"Nmm": MM, "Nm": 1, "Ncm": si.centi, "lbfin": si.lbf * si.inch}),
    "temperature change": (1, {"K C": 1, "F": RANKINE}),
    "expansion": (1, {"1/K /K 1/C /C": 1, "ppm/K ppm/C ppm": si.micro}),
    "time": (
        si.minute,
        {"min minute minutes": si.minute, "s sec seconds": 1, "ms": si.milli}
        | {"h hour hours": si.hour, "d day days": si.day},
    ),
    "speed": (
        MM,
        {"mm/s mm/sec": MM, "mm/min": MM / si.minute, "m/s": 1, "um/s": si.micron}
        | {"in/s": si.inch, "in/min": si.inch / si.minute},
    ),
    "angle": (si.degree, {"deg degrees": si.degree, "rad": 1}),
    "surface tension": (
        1 / MM,
        {"N/mm": 1 / MM, "N/m": 1, "mN/m": si.milli, "dyn/cm": si.dyn / si.centi},
    ),
    "rate": (1, {"1/s /s": 1, "1/min /min": 1 / si.minute, "1/h /h": 1 / si.hour}),
    "activation": (1, {"K": 1, "eV": si.eV / si.k, "kJ/mol": si.kilo / si.R, "J/mol": 1 / si.R}),
    "density": (si.gram / si.centi**3, {"g/cm3": si.gram / si.centi**3, "kg/m3": 1}),
}


@pytest.mark.parametrize("kind", KINDS)
def test_every_unit_has_its_size(kind):
    base, units = KINDS[kind]
    expected = {unit: 3 * size / base for names, size in units.items() for unit in names.split()}
    found = {unit: parse_quantity(3, kind, unit) for unit in expected}
    # The pound-force inch is kept to nine digits.
    assert found == pytest.approx(expected, rel=1e-8, abs=0)


@pytest.mark.parametrize("scale", "CKF")
def test_temperatures(scale):
    expected = si.convert_temperature(257, scale, "C")
    assert parse_quantity(f"257 {scale}", "temperature") == pytest.approx(expected)


def test_physical_constants():
    ours = ZERO_CELSIUS, BOLTZMANN, PSI_PER_MPA
    assert ours == pytest.approx((si.zero_Celsius, si.k / si.eV, si.mega / PSI), rel=1e-9, abs=0)
