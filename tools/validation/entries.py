"""Entries flown from their vehicles' own forces, and the heating in other gases."""
import math

from page import Page, error, number
from program import Run, run

GRAVITY = 9.80665
# Sutton and Graves's constant in q = k sqrt(density / radius) speed^3, from NASA TR R-376.
SUTTON_GRAVES = {"earth": 1.7415e-4, "mars": 1.9027e-4, "venus": 1.896e-4, "titan": 1.7407e-4}


def sphere_cone(nose_radius: float, half_angle: float, diameter: float) -> str:
    angle = math.radians(half_angle)
    length = nose_radius * (1 - math.sin(angle)) + (diameter / 2 - nose_radius * math.cos(angle)) / math.tan(angle)
    return f"vehicle={{shape: sphere_cone, nose_radius: {nose_radius}, half_angle: {half_angle}, length: {length}}}"


def probe(planet: str, vehicle: str, entry: str, mass: float) -> Run:
    return run("pathfinder_entry", f"planet={planet}", vehicle, "probes={nose: {x: 0}}", "heating={}",
               f"flight={{entry: {{{entry}, frame: inertial}}, mass: {mass}}}")


def at_time(result: Run, time: float, field: str) -> float:
    before, after = next(pair for pair in zip(result.history, result.history[1:]) if pair[1]["time"] >= time)
    share = (time - before["time"]) / (after["time"] - before["time"])
    return before[field] + share * (after[field] - before[field])


def unblown_flux(row: dict[str, float]) -> float:
    drive = row["nose.recovery_enthalpy"] - row["nose.wall_enthalpy"]
    return row["nose.film_coefficient"] * drive + row["nose.radiative_heat_flux"]


def flights(page: Page) -> None:
    page.section("Entries", """Each is flown from its published entry state on its own Euler solutions, through the
        planet's mean atmosphere; nothing is fitted. A source is *quoted* if the figure was seen in a public repository
        that cites the paper, and *memory* if it is unchecked; none of these papers was itself opened. No published
        heat flux is a measurement. Stardust's latitude is an estimate. Genesis takes Stardust's cone angle and entry
        radius, and its latitude and azimuth were fitted to its landing site. The Mars Science Laboratory was guided:
        its bank of 60° here is invented, and its centre of mass is from memory, so its loads show only the level.""",
                 "stardust_entry", "pathfinder_entry", "msl_entry")
    stardust = run("stardust_entry", "flight.until={time: 138}")
    pathfinder = run("pathfinder_entry", "flight.until={time: 171}")
    laboratory = run("msl_entry", "flow.model=euler", "heating={}")
    genesis = probe("earth", sphere_cone(0.43, 60, 1.5), "radius: 6503140, velocity: 11040, "
                    "flight_path_angle: -8.002, azimuth: 131, latitude: 45.6", 205.6)
    huygens = probe("titan", sphere_cone(1.25, 60, 2.7), "radius: 3845016, velocity: 6031.24, "
                    "flight_path_angle: -65.547", 320)
    pioneer = probe("venus", sphere_cone(0.36, 45, 1.42), "radius: 6251800, velocity: 11540, "
                    "flight_path_angle: -32.4", 316)

    def load(result: Run) -> float:
        return result.peak("acceleration") / GRAVITY

    def moment(result: Run) -> float:
        return float(result.summary["peak_at"]["acceleration"]["time"])

    desai, braun = "Desai and Qualls, AIAA 2008-1198; quoted", "Braun et al., AIAA 97-3663; quoted"
    milos, striepe = "Milos et al., JSR 36(3), 1999; memory", "Striepe et al., AAS 07-226; quoted"
    karlgaard = "Karlgaard et al., AAS 13-307; memory"
    trim = laboratory.summary["entry"]
    rows = [("Stardust: peak load [g]", 32.89, load(stardust), "Reconstructed", desai),
            ("Altitude at 137.9 s [km]", 31.03, at_time(stardust, 137.9, "altitude") / 1e3, "Reconstructed", desai),
            ("Mach number then", 1.23, at_time(stardust, 137.9, "mach"), "Reconstructed", desai),
            ("Peak heat flux before blowing [MW/m²]", 10, max(map(unblown_flux, stardust.history)) / 1e6, "Computed",
             "Stackpoole et al., NTRS 20140005558; quoted"),
            ("Pathfinder: peak load [g]", 16, load(pathfinder), "Measured, rounded", braun),
            ("Its time [s]", 78, moment(pathfinder), "Measured, rounded", braun),
            ("Altitude at 171 s [km]", 9, at_time(pathfinder, 171, "altitude") / 1e3, "From a plot", braun),
            ("Speed then [m/s]", 375, at_time(pathfinder, 171, "velocity"), "From a plot", braun),
            ("Peak heat flux [MW/m²]", 1.1, pathfinder.peak("heat_flux") / 1e6, "Computed", milos),
            ("Heat load [MJ/m²]", 39, pathfinder.peak("heat_load") / 1e6, "Computed", milos),
            ("Mars Science Laboratory: peak load [g]", 12.5, load(laboratory), "Measured", karlgaard),
            ("Trim [deg]", -16, trim["trim"]["angle_of_attack"], "Design", "Memory"),
            ("Lift over drag", 0.24, trim["lift_to_drag"], "Design", "A public guidance code; quoted"),
            ("Genesis: peak load [g]", 27, load(genesis), "Reconstructed", "Desai et al., NTRS 20080019649; quoted"),
            ("Huygens: peak load [g]", 121 / GRAVITY, load(huygens), "Measured, from a plot", striepe),
            ("Its time [s]", 198.5, moment(huygens), "Measured, from a plot", striepe),
            ("Pioneer Venus, large probe: peak load [g]", 280, load(pioneer), "Measured",
             "Seiff et al., JGR 85, 1980; memory")]
    figure, panels = page.figure(3)
    for axes, title, result, published in zip(panels, ("Stardust", "Pathfinder", "Huygens"),
                                              (stardust, pathfinder, huygens), (32.89, 16, 121 / GRAVITY)):
        axes.plot([row["time"] for row in result.history], [row["acceleration"] / GRAVITY for row in result.history],
                  label="aeroheat")
        axes.axhline(published, color="k", linestyle="--", linewidth=1, label="Published peak")
        axes.set_title(title)
    page.plot(figure, "validation_entries", "The deceleration of three entries", ("Time [s]", "Deceleration [g]"))
    page.table([[name, number(published), number(ours), error(ours, published), kind, source]
                for name, published, ours, kind, source in rows],
               "Quantity | Published | aeroheat | Difference | It is | Source and grade")


def other_gases(page: Page) -> None:
    page.section("Heating in other gases", """The stagnation point of a sphere of 0.5 m with a catalytic wall at 300 K,
        against Sutton and Graves's correlation (NASA TR R-376; quoted, and for Earth and Mars from memory). That is a
        fit to boundary layers, not a measurement. Each entry is the default method's difference from it, and in
        brackets that of the similar layer on the same Euler solution. Air is there for scale.""")
    rows = []
    for speed, density in ((3000, 3e-3), (5000, 1e-3), (7000, 3e-4)):
        cells = [f"{speed / 1e3:g} km/s, {density:g} kg/m³"]
        for planet, constant in SUTTON_GRAVES.items():
            fluxes = [run("sphere_tunnel", f"planet={planet}", "vehicle={shape: sphere, radius: 0.5}", "gas=auto",
                          f"flight={{velocity: {speed}, density: {density}, temperature: 200}}", "probes={}",
                          "wall={model: isothermal, temperature: 300}",
                          f"heating={{method: {method}}}").summary["stagnation"]["heat_flux"]
                      for method in ("reference_enthalpy", "similarity")]
            fit = constant * math.sqrt(density / 0.5) * speed ** 3
            cells.append(f"{error(fluxes[0], fit)} ({error(fluxes[1], fit)})")
        rows.append(cells)
    page.table(rows, "Free stream | Air | Mars | Venus | Titan")
