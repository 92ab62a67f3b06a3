"""Finds the nose radius that gives a cone the least drag while its tip stays under a temperature.

A blunter nose runs cooler and has more drag, so the best lies on the limit. Usage: python3 nose_radius.py
"""
from functools import cache

from scipy.optimize import minimize

import aeroheat

HOTTEST = 1600.0  # K
CASE = {
    "vehicle": {"shape": "sphere_cone", "half_angle": 10, "length": 1.5, "resolution": "coarse", "reference_area": 1},
    "flight": {"mach": 8, "altitude": "35 km"},
    "wall": {"model": "steady", "emissivity": 0.85},
}


@cache  # The optimiser asks for the drag and the temperature one after the other.
def fly(centimetres: float) -> tuple[float, float]:
    """The drag area [m2], and the peak wall temperature [K]."""
    summary = aeroheat.run(CASE, set={"vehicle.nose_radius": centimetres / 100}).summary
    drag, kelvin = summary["forces"]["total_drag_coefficient"], summary["peak"]["wall_temperature"]
    print(f"  {centimetres:6.2f} cm: {drag:.5f} m2, {kelvin:.1f} K")
    return drag, kelvin


def best_radius() -> float:
    """[cm]. The steps of the finite differences must be well above the noise of a flow solution."""
    found = minimize(lambda x: fly(x[0])[0] / fly(5.0)[0], x0=[5.0], method="SLSQP", bounds=[(1, 25)],
                     constraints={"type": "ineq", "fun": lambda x: (HOTTEST - fly(x[0])[1]) / 100},
                     options={"eps": 0.2, "ftol": 1e-3})
    if not found.success:
        raise SystemExit(found.message)
    return float(found.x[0])


if __name__ == "__main__":
    radius = best_radius()
    print(f"The best nose radius is {radius:.2f} cm, at {fly(radius)[1]:.1f} K.")
