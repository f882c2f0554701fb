"""Physical constants, and the units of results as types that an editor can show."""

ZERO_CELSIUS = 273.15
BOLTZMANN = 8.617333262e-5  # eV/K
PSI_PER_MPA = 145.03773773
