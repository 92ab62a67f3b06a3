"""Writes docs/validation.md; or, given folders of reference cases, docs/accuracy.md."""
import sys
from pathlib import Path

import ablation
import accuracy
import entries
import measurements
import papers
import surfaces
import walls
from page import Page, error
from program import run


def fast_against_exact(page: Page) -> None:
    page.section("The default method against the marched layer", """Laminar, at Mach 6 and 30 km on a 300 K wall, with
        the same Euler solution and no entropy swallowing. The sharp tip's first centimetre is left out.""",
                 "ramc2_mach4")
    bodies = {"Sphere": "shape: sphere, radius: 0.1524",
              "Sharp cone": "shape: sphere_cone, nose_radius: 0, half_angle: 10, length: 1",
              "RAM-C II": "shape: sphere_cone, nose_radius: 0.1524, half_angle: 9, length: 1.295"}
    figure, panels = page.figure(len(bodies))
    rows = []
    for axes, (name, vehicle) in zip(panels, bodies.items()):
        curves = []
        for method in ("reference_enthalpy", "boundary_layer"):
            result = run("ramc2_mach4", f"vehicle={{{vehicle}}}", "flight={mach: 6, altitude: 30 km}",
                         "wall.temperature=300", f"heating={{method: {method}, entropy_swallowing: false}}")
            nodes = [row for row in result.surface if row["x"] > 0.01 or name != "Sharp cone"]
            curves.append([row["heat_flux"] / 1e3 for row in nodes])
            axes.semilogy([row["x"] for row in nodes], curves[-1], label=method)
        axes.set_title(name)
        ratios = [fast / exact for fast, exact in zip(*curves)]
        rows.append([name, error(ratios[0], 1), error(min(ratios), 1), error(max(ratios), 1)])
    page.plot(figure, "validation_tiers", "Heat flux by both methods")
    page.table(rows, "Body | At the front | Lowest | Highest")


def main() -> None:
    page = Page()
    page.blocks.append("# Validation")
    page.text("""`tools/validate` runs these cases and writes this page. All use the default numerics. No constant of
        the heating is fitted to them, but the turbulent law was chosen among three with the first three sections in
        view, and what else was chosen is said in place. [Accuracy](accuracy.md) has the cases that calibrate the
        laminar layer and the interactions. Exact solutions and orders of convergence are in the tests.""")
    for section in (measurements.plates_and_cones, measurements.stagnation_heating, measurements.simulated_turbulence,
                    fast_against_exact, measurements.hot_air, papers.liu_cao_table, papers.liu_cao_scaling,
                    papers.yan_zheng, papers.ji_wang, surfaces.meshes_from_surfaces,
                    walls.han_jiang, walls.hifire_5, ablation.workshop, entries.other_gases, entries.flights):
        print(section.__name__, flush=True)
        section(page)
    page.save("validation")


if __name__ == "__main__":
    if sys.argv[1:]:
        accuracy.write([Path(folder) for folder in sys.argv[1:]])
    else:
        main()
