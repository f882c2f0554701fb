"""The dissertation's bend tests and flaw sizes, recomputed for the case-studies study."""

import math
from collections.abc import Mapping
from itertools import pairwise
from typing import Any

from chipcal.analytic.strengths import STRENGTHS
from chipcal.analytic.weibull import failure_probability, flaw_size, fracture_stress
from chipcal.inputs.case import read_case
from chipcal.models.registry import built_in_model
from chipcal.report.findings import Column, Table
from chipcal.risk.crack import crack_risk
from chipcal.risk.fit import fit_rows
from chipcal.specimen.ceramics import BULK_DIELECTRICS

# Table 21 gives no sample size, so the fit is repeated with this many survivors.
_SURVIVORS = (0, 9, 29)


def fits(data: dict[str, Any]) -> Table:
    """Return the fits to Tables 21 and 30 beside the strengths of Tables 22 and 23."""
    steps, cracked = data["syfer"]["deflection"], data["syfer"]["cracked"]
    spans = list(pairwise([0.0, *steps]))
    rows = []
    for survivors in _SURVIVORS:
        new = [after - before for before, after in pairwise([0, *cracked])]
        sample = [(*span, count) for span, count in zip(spans, new, strict=True)]
        sample.append((steps[-1], math.inf, survivors))
        rows.append(_fit("syfer", f"Table 21, running totals of {cracked[-1] + survivors}", sample))
    sample = [(*span, count) for span, count in zip(spans, cracked, strict=True)]
    rows.append(_fit("syfer", "Table 21, new cracks at each step", sample))
    test = data["cal_chip"]
    sample = [(low * 1e-6, high * 1e-6, count) for low, high, count in test["rows"]]
    board = {"board.thickness": test["board_thickness"]}
    rows.append(_fit("cal-chip", "Table 30", sample, "strain", board))
    columns = [Column("data", "Data"), Column("name", "Maker"), Column("sample_size", "Parts")]
    for name, label, form in (("modulus", "Modulus", ".2f"), ("strength", "Strength, MPa", ".1f")):
        columns += [
            Column(f"published_{name}", f"{label}, published", form),
            Column(name, "Ours", form),
            Column(f"{name}_low", "95 % from", form),
            Column(f"{name}_high", "to", form),
        ]
    return Table("fits", "Maximum-likelihood fits, in the applet's stress", columns, rows)


def _fit(
    name: str,
    label: str,
    sample: list[Any],
    load: str = "deflection",
    changes: dict[str, float] | None = None,
) -> dict[str, Any]:
    printed = STRENGTHS[name]
    fit: Mapping[str, Any] = fit_rows(
        read_case(printed.tested, changes), built_in_model("applet"), load, sample
    )
    row = {"data": label, "name": name, "sample_size": fit["sample_size"]}
    for key in ("modulus", "strength"):
        low, high = fit[f"{key}_bounds"]
        row |= {f"published_{key}": getattr(printed, key), key: fit[key]}
        row |= {f"{key}_low": low, f"{key}_high": high}
    return row


def resistors(data: dict[str, Any]) -> Table:
    """Return Table 24's stresses and failures beside ours."""
    alumina, printed = STRENGTHS["alumina"], data["resistors"]["rows"]
    rows = []
    for row in printed:
        risk = crack_risk({**alumina.tested, "load.strain": row["strain"]})
        at_printed = failure_probability(row["stress"], alumina.strength, alumina.modulus)
        rows.append(
            {
                "microstrain": 1e6 * row["strain"],
                "published_stress": row["stress"],
                "stress": risk["stress"],
                "observed": row["failures"] / printed[-1]["failures"],
                "probability_at_published_stress": float(at_printed),
                "probability": risk["probability"],
            }
        )
    columns = [
        Column("microstrain", "Microstrain", ".0f"),
        Column("published_stress", "Stress, published, MPa", ".0f"),
        Column("stress", "Ours, MPa", ".0f"),
        Column("observed", "Share of the failures seen by then", ".1%"),
        Column("probability_at_published_stress", "Probability at the published stress", ".1%"),
        Column("probability", "At ours", ".1%"),
    ]
    return Table("resistors", "1206 resistors with alumina's strength (Table 24)", columns, rows)


def flaws(data: dict[str, Any]) -> Table:
    """Return the flaw sizes of Table 17 and the fracture stress of Table 18."""
    rows = [
        {
            "quantity": f"{name}: flaw at {stress:g} MPa, um",
            "published": data["flaws"]["sizes"][name],
            "ours": 1000 * flaw_size(toughness, stress),
        }
        for name, (stress, _, toughness) in BULK_DIELECTRICS.items()
    ]
    pore = data["flaws"]["pore"]
    stress = fracture_stress(BULK_DIELECTRICS[pore["dielectric"]].toughness, pore["size"] / 1000)
    label = f"{pore['dielectric']}: fracture stress for a {pore['size']:g} um flaw, MPa"
    rows.append({"quantity": label, "published": pore["stress"], "ours": float(stress)})
    columns = [
        Column("quantity", "Quantity"),
        Column("published", "Published", ".1f"),
        Column("ours", "Ours", ".1f"),
    ]
    return Table("flaws", "Edge flaws and fracture stress (Tables 17 and 18)", columns, rows)
