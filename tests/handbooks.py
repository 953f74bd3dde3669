"""Handbooks of hulls with a closed form, and of project 305 from the paper's curves."""

import numpy as np
from hulls import VESSEL, WIGLEY_DRAUGHT, box
from trials import BREADTH, LENGTH

from inclining.model.trial import Trial

PAPER = {
    "T_of_D": (0.0034, 0.8987),
    "D_of_T": (567.28, 1.1115),
    "x_c": (-0.0021, 1.32),
    "z_c": (0.0011, 0.9745),
    "r": (979.27, -0.7399),
}
FRAME_POWER = 0.2


def waterline(x, z):
    """The breadth of a double-ender with parabolic waterlines and frames b ~ z^0.2, B wide at z = 2."""
    return BREADTH * (1 - (2 * x / LENGTH) ** 2) * (z / 2) ** FRAME_POWER


def double_ender(draught, trim=0.0, sag=0.0):
    """Her elements: each section in closed form, and Gauss's rule along the length."""
    nodes, weights = np.polynomial.legendre.leggauss(40)
    x, dx = nodes * LENGTH / 2, weights * LENGTH / 2
    water = draught + trim * nodes / 2 - sag * nodes**2
    breadths = waterline(x, water)
    areas = breadths * water / (1 + FRAME_POWER)
    volume, plane = areas @ dx, breadths @ dx
    x_f = (breadths * x) @ dx / plane
    elements = {
        "volume": volume,
        "x_c": (areas * x) @ dx / volume,
        "z_c": (breadths * water**2 / (2 + FRAME_POWER)) @ dx / volume,
        "r": breadths**3 @ dx / 12 / volume,
        "waterplane_area": plane,
        "x_f": x_f,
        "r_long": (breadths * (x - x_f) ** 2) @ dx / volume,
    }
    return {name: float(value) for name, value in elements.items()}


def pontoons(width, draught, trim=0.0, sag=0.0):
    """Two boxes, B over both: the whole box less the one between them."""
    whole, gap = box(draught, trim, sag), 1 - 2 * width / BREADTH
    return whole | {"volume": whole["volume"] * (1 - gap), "r": whole["r"] * (1 - gap**3) / (1 - gap)}


def wigley_twins(width, draught):
    """Two level Wigley hulls, B over both, with upright sides above the design draught."""
    share = min(draught / WIGLEY_DRAUGHT, 1)
    curved, breadth = share * WIGLEY_DRAUGHT, width * share * (2 - share)
    section = width * curved * share * (1 - share / 3) + width * (draught - curved)
    moment = width * curved**2 * share * (2 / 3 - share / 4) + width * (draught**2 - curved**2) / 2
    inertia = 4 / 105 * breadth**3 + 2 / 3 * breadth * ((BREADTH - width) / 2) ** 2
    return {
        "volume": 4 / 3 * LENGTH * section,
        "x_c": 0.0,
        "z_c": moment / section,
        "r": 1.5 * inertia / section,
    }


def printed(draught, keys, trim=0.0):
    """A row of her handbook, in fresh water, with the named columns."""
    row = double_ender(draught, trim)
    row |= {
        "draught": draught,
        "displacement": row["volume"],
        "z_m": row["z_c"] + row["r"],
        "tonnes_per_cm": row["waterplane_area"] / 100,
        "moment_to_trim": row["volume"] * row["r_long"] / (100 * LENGTH),
    }
    return {"trim": trim} | {key: round(row[key], 1 if row[key] > 100 else 2) for key in keys.split()}


def five_rows():
    loading = [printed(draught, "draught displacement") for draught in (1.5, 1.75, 2.0)]
    return loading + [printed(draught, "displacement x_c z_c r") for draught in (1.57, 1.93)]


def catamaran_rows():
    """Two boxes 2 m wide, whose centres are 8 m apart."""
    return [
        {"draught": t, "displacement": 240 * t, "x_c": 0.0, "z_c": t / 2, "r": round((16 + 1 / 3) / t, 2)}
        for t in (1.0, 1.4, 1.8)
    ]


def measured(draught, trim=0.0, shares=(-0.5, -0.45, -0.38, -0.28, -0.15, 0, 0.15, 0.28, 0.38, 0.45, 0.5)):
    return [{"x": s * LENGTH, "breadth": round(waterline(s * LENGTH, draught + trim * s), 2)} for s in shares]


def handbook(points, breadths=(), density=1.0, accuracy=None, **vessel):
    return Trial.model_validate(
        {
            "vessel": VESSEL | vessel,
            "accuracy": accuracy or {},
            "hydrostatics": {"water_density": density, "points": points},
            "survey": {"breadths": breadths},
        }
    )


def changed(points, row, **figures):
    return [point | figures if index == row else point for index, point in enumerate(points)]


def paper_elements(displacement):
    a, b = PAPER["x_c"]
    powers = {name: PAPER[name][0] * displacement ** PAPER[name][1] for name in ("z_c", "r")}
    return {"displacement": displacement, "x_c": a * displacement + b, **powers}


def misses(elements, exact):
    """The errors of V, x_c, z_c and r, each in units of its 95 % half-width."""
    errors = [getattr(elements, name) - exact[name] for name in ("volume", "x_c", "z_c", "r")]
    return np.abs(errors) / (1.96 * np.sqrt(elements.covariance.diagonal()))
