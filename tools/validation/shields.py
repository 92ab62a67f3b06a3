"""The default heating on entry shields, against the program's own Navier-Stokes solutions."""
from concurrent.futures import ThreadPoolExecutor
from statistics import mean

from page import Page, spread
from program import run

# The planet, nose radius [m], half angle [deg], length [m], speed [m/s] and altitude [km].
Shield = tuple[str, float, float, float, int, int]
SHIELDS: dict[str, Shield] = {
    "Pathfinder, early": ("mars", 0.6625, 70, 0.4397, 7000, 55),
    "Pathfinder, at its peak": ("mars", 0.6625, 70, 0.4397, 6500, 42),
    "Pathfinder, late": ("mars", 0.6625, 70, 0.4397, 4500, 28),
    "Its shape in air": ("earth", 0.6625, 70, 0.4397, 6500, 60),
    "Stardust": ("earth", 0.2286, 60, 0.199, 11000, 62),
    "Pioneer Venus": ("venus", 0.36, 45, 0.56, 10000, 85),
    "Huygens": ("titan", 1.25, 60, 0.586, 5100, 280),
}


def compared(shield: Shield) -> list[str]:
    planet, radius, angle, length, speed, altitude = shield
    settings = [f"planet={planet}", f"flight={{velocity: {speed}, altitude: {altitude} km}}", "probes=null",
                f"vehicle={{shape: sphere_cone, nose_radius: {radius}, half_angle: {angle}, length: {length}}}",
                "heating=null", "wall={model: isothermal, temperature: 1500}"]
    default, viscous = (run("pathfinder_entry", *settings, f"flow.model={model}").surface
                        for model in ("euler", "navier_stokes"))
    pairs = [(ours, theirs["heat_flux"]) for ours, theirs in zip(default, viscous)]
    return [f"{speed / 1e3:g}", str(altitude), spread([ours["heat_flux"] / flux - 1 for ours, flux in pairs]),
            f"{mean(ours['heat_flux_low'] <= flux <= ours['heat_flux_high'] for ours, flux in pairs):.0%}"]


def entry_shields(page: Page) -> None:
    page.section("Entry shields", """Against aeroheat's own laminar Navier-Stokes solutions, in equilibrium gas, nose
        first and on a 1,500 K wall, over all nodes. The two share their gas model. The Mach numbers at which a laminar
        layer starts to swallow entropy were chosen with all of these in view; only the first four depend on them.""")
    with ThreadPoolExecutor(2) as pool:
        rows = [[name, *cells] for name, cells in zip(SHIELDS, pool.map(compared, SHIELDS.values()))]
    page.table(rows, "Shape | Speed [km/s] | Altitude [km] | Mean size (worst) | In the band")
