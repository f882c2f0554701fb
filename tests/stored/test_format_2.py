"""A table of format 2 must go on giving what the manual's equations make of its constants.

They are written out here by the manual's symbols, and solved as a plain matrix.
"""

import json
from math import hypot, log, prod, sqrt
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

import chipcal

TABLE = Path(__file__).parent / "2" / "calibration.json"
WOVEN = {"board.material": "FR-4 woven", "pad.land": "most", "joint.standoff": 0.03}
CASES = [
    {"chip.size": "0402", **WOVEN},
    {"chip.size": "2220", "board.thickness": 0.7, "joint.fillet": "starved", **WOVEN},
    {"chip.size": "1812", "board.thickness": 0.6, "joint.fillet": "bulbous"},
    {"chip.size": "1206", "pad.gap": 2.3, "pad.width": 1.3, "board.width": 4.0},
]


def symbols(specimen):
    chip, pad, board = specimen.chip, specimen.pad, specimen.board
    m, h, f = board.material, specimen.joint.standoff, specimen.joint.fillet_height
    L, W, T, t, B = chip.length, chip.width, chip.thickness, board.thickness, board.width  # noqa: N806
    g, w = max(L / 2 - chip.band, pad.gap / 2), min(W, pad.width)
    j = L / 2 - g
    o = max(pad.gap / 2 + pad.length - L / 2, 0.1 * j)
    r, i = (d / (1 + d / decay) for d, decay in ((pad.width - w, 0.4), (g - pad.gap / 2, 0.2)))
    s, u, v = j + o, h + pad.thickness + chip.termination, min(0.2, 0.2 * L)
    a = (1 - m.poisson**2) / m.modulus
    c = 1 / m.modulus_through - m.poisson_through**2 / m.modulus
    d = 2 * sqrt(a * c) - 2 * m.poisson_through * (1 + m.poisson) / m.modulus
    d += 1 / m.shear_modulus_through
    ed = 4 / (sqrt(a * d) + 1 / sqrt(m.shear_modulus * m.shear_modulus_through))
    ep, ec, es, eb = (
        2 / sqrt(c * d),
        chip.material.modulus,
        specimen.joint.solder.modulus,
        m.modulus,
    )
    g0 = m.modulus / (2 * (1 + m.poisson))
    acting = t * sqrt(g0 / m.shear_modulus_through)
    groups = {
        "toe": o / j,
        "short": 1 + j / o,
        "pad": s / 2 / j,
        "reach": 1 + i / j,
        "setback": j / chip.band,
        "overhang": 1 + r / w,
        "underhang": W / w,
        "width": w / 2 / s,
        "span": L / 6 / j,
        "slender": 3 * T / L,
        "size": j / 2.5 / v,
        "standoff": 1 + 4 * h / j,
        "lift": 4 * u / j,
        "tall": 1 + h / T,
        "film": 1 + h / v,
        "fillet": f / 0.7,
        "curved": 1 + 10 * (f - 0.7) ** 2,
        "steep": 1 + f * T / o,
        "shallow": 1 + o / f / T,
        "meagre": 1 + o / (f**3 * T + h),
        "cover": 1 + v / f / T,
        "wedge": 1 + o * ed / (f * (f * T + h) * es),
        "board": t / s,
        "depth": t / T,
        "thin": 1 + s / acting,
        "plate": 1 + w / acting,
        "edges": 1 + 4 * L**2 / (B**2 + L**2),
        "ceramic": ec / 5 / es,
        "soft": 1 + es / ec,
        "solder": es / 2 / eb,
        "stiff": ec / 10 / eb,
        "hard": 1 + ed / es,
        "weave": m.shear_modulus / g0,
        "foil": 1 + pad.material.modulus * pad.thickness / ed / s,
        "shear": m.shear_modulus_through / g0,
        "through": m.modulus_through / m.modulus,
        "contraction": m.poisson_through / 0.18,
    }
    return SimpleNamespace(**locals())


def terms(entry, groups):
    values = {k: v["value"] for k, v in json.loads(TABLE.read_text())[entry]["constants"].items()}
    return SimpleNamespace(
        **{
            term: value * prod(x ** values.get(f"{term}^{name}", 0) for name, x in groups.items())
            for term, value in values.items()
            if "^" not in term
        }
    )


def loads(x, k, gaps):
    s1, w1, n = x.s + x.i / 2, x.w + x.r / 2, k.blend
    a1, c = x.g + k.free_arm * x.s, x.g + k.chip_arm * x.j

    def fan(d, slope):
        endless = log(1 + slope * d / (w1 + k.spread_depth * x.t)) / slope
        return (endless**n + (d / x.B) ** n) ** (1 / n)

    springs = [
        (k.board_stretch * fan(a1, k.spread) / (x.eb * x.t), (1, 0, 0)),
        (k.foundation_shear / (x.ed * sqrt(s1 * w1)) + c / (x.ec * x.W * x.T), (1, 0, 0)),
        (12 * k.board_bending * fan(a1, k.spread_bend) / (x.eb * x.t**3), (x.t / 2, 1, 0)),
        (12 * k.between * fan(x.s / 2, k.spread) / (x.eb * x.t**3), (0, 0.5, x.t / 2)),
        (k.foundation_rocking / (x.ep * s1**2 * w1), (0, 1, 0)),
        (k.foundation_split / (x.ed * w1), (-k.split, 0, 1)),
        (k.solder_shear * x.h / (x.es * x.j * x.w), (1, 0, -1)),
        (k.fillet_shear * x.o / (x.es * (x.f * x.T + x.h) * x.w), (0, 0, 1)),
        (k.fillet_bending / (x.es * x.s**2 * x.w), (0, 1, -k.fillet_arm * x.s)),
        (k.end_rocking / (x.ec * x.W * x.j**2), (-x.u - k.end_height * x.T, 1, 0)),
        (12 * k.chip_bending * c / (x.ec * x.W * x.T**3), (-x.u - x.T / 2, 1, 0)),
    ]
    return np.linalg.solve(sum(soft * np.outer(load, load) for soft, load in springs), gaps)


def predicted(case):
    [row] = chipcal.sweep(case, vary={"chip.termination": [0.01]}, model=TABLE)["rows"]
    return row


@pytest.mark.parametrize("case", CASES)
def test_a_bend_follows_the_manual(case):
    case = case | {"load.strain": 0.001}
    x = symbols(chipcal.read_case(case).specimen)
    k = terms("calibrated", x.groups)
    gaps = [x.g + k.inner * x.j, 2 * (x.g + k.turning_arm * x.s) / x.t, k.outer * x.s]
    force, moment, fillet = 0.001 * loads(x, k, gaps)
    axial, bending = force / x.W / x.T, 6 * ((x.u + x.T / 2) * force - moment) / x.W / x.T**2
    shear, m, pull, q = (
        each / x.W for each in ((force - fillet) / x.j, force / x.s, fillet / x.s, moment / x.s**2)
    )
    z = k.edge_pull * shear - k.edge_peel * q
    y1 = k.end_peel * q + k.end_shear * shear + k.end_fillet * pull
    y2 = k.face_peel * q + k.face_pull * pull - k.face_relief * shear
    stress = max(
        k.edge_axial * axial + k.edge_bending * bending + z / 2 + hypot(z / 2, k.edge_shear * m),
        k.corner_peel * q + k.corner_shear * shear + k.corner_fillet * pull,
        (max(y1, 0) ** 8 + max(y2, 0) ** 8) ** (1 / 8),
        k.top * (axial - bending) + k.top_shear * m,
    )
    row = predicted(case)
    assert [row["closed_form_force"], row["closed_form_stress"]] == pytest.approx([force, stress])


@pytest.mark.parametrize("case", CASES)
def test_heat_follows_the_manual(case):
    case = case | {"chip.material": "alumina", "load.delta_t": 100.0}
    specimen = chipcal.read_case(case).specimen
    x = symbols(specimen)
    k, board = terms("calibrated_thermal", x.groups), x.m.cte
    dc = 100 * (board - x.chip.material.cte)
    ds, dp, dt = (
        100 * (cte - board)
        for cte in (specimen.joint.solder.cte, x.pad.material.cte, x.m.cte_through)
    )
    gaps = [
        k.opening * dc * (x.g + k.inner * x.j)
        + (k.solder_stretch * ds + k.through_push * dt + k.pad_push * dp) * x.s,
        k.fillet_lift * (dc + ds)
        - (k.mismatch_curl * dc + k.solder_curl * ds) * x.s / (x.s + x.t)
        - k.through_turn * dt,
        dc * k.outer * x.s - k.fillet_push * ds * x.o + k.pad_grow * dp * x.s,
    ]
    force, moment, fillet = loads(x, k, gaps)
    shear = (k.shear * (force - fillet) / x.j - k.twist * moment / x.s**2) / x.w
    shear += k.local * dc * x.ed - k.local_relief * ds * x.es
    row = predicted(case)
    found = [row["closed_form_force"], row["closed_form_shear_stress"]]
    assert found == pytest.approx([force, shear])
