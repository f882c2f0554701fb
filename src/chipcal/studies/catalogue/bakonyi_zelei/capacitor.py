"""The 1005 metric capacitor of Bakonyi and Zelei's benchmark, as a case."""

from chipcal.inputs.case import Case, read_case

# They give the overall size; the termination's thickness of 0.01 mm is our assumption.
_CASE = {
    "chip": {"size": "1005M", "length": 0.98, "width": 0.48, "thickness": 0.48, "band": 0.19}
    | {"termination_sides": 5, "material": "body"},
    # The volume is printed as 28452 um^3, which would not fill the gap.
    "joint": {"solder": "SAC", "fillet": "equilibrium", "volume": 0.028452},
    "pad": {"length": 0.5, "width": 0.6, "gap": 0.5, "thickness": 0.03},
    "board": {"thickness": 1.0, "width": 1.5, "mask": 0.03},
    "cycle": {"low": -50, "high": 125, "ramp": 10, "dwell": 5},
    "materials": {
        "body": {"modulus": 282700, "poisson": 0.22, "cte": 6e-6},
        "termination": {"modulus": 83000, "poisson": 0.37, "cte": 18.9e-6},
        "copper": {"modulus": 121000, "poisson": 0.34, "cte": 16.7e-6},
        "FR-4": {"modulus": 19000, "poisson": 0.39, "cte": 16.5e-6},
    },
}


def benchmark_capacitor(standoff: float) -> Case:
    return read_case(_CASE, {"joint.standoff": standoff})
