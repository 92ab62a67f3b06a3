"""The heating against folders of reference cases, each NAME.yaml beside a table NAME.csv."""
import csv
import json
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from statistics import mean, median

from page import Page, error, spread
from program import run
from shields import entry_shields

CALIBRATION = {"capsule_a0", "cleary_a0", "cone7_re1e3", "cone7_re1e4", "cone7_re1e6", "radiating_a0"}
VISCOUS_INTERACTIONS = ("cubrc_double_cone_run35", "kussoy_flare_35", "hifire1_flare_run30", "holden_cone_flare_run4")
UNDISTURBED = {"upstream", "laminar", "transition", "turbulent", "front"}


@dataclass
class Gauge:
    row: dict[str, str]
    reference: float
    value: float
    low: float
    high: float
    is_flagged: bool

    @property
    def error(self) -> float:
        return self.value / self.reference - 1


Cases = dict[str, list[Gauge]]


def place_of(row: dict[str, str]) -> object:
    if "z" in row:
        return {"at": [float(row[axis]) for axis in "xyz"]}
    return {"x": float(row["x"])}


def gauges_of(case: Path, *overrides: str) -> list[Gauge]:
    with open(case.with_suffix(".csv"), newline="") as file:
        rows = [row for row in csv.DictReader(file) if row.get("heat_flux")]
    if not rows:
        return []
    places = [place_of(row) for row in rows]
    result = run(case, "probes=" + json.dumps({f"p{i}": place for i, place in enumerate(places)}), *overrides)
    gauges = []
    for row, probe in zip(rows, result.summary["probes"].values()):
        x, y, z = (float(part) for part in probe["position"])
        node = min(result.surface, key=lambda n: (n["x"] - x) ** 2 + (abs(n["y"]) - abs(y)) ** 2 + (n["z"] - z) ** 2)
        gauges.append(Gauge(row, float(row["heat_flux"]), probe["heat_flux"], probe["heat_flux_low"],
                            probe["heat_flux_high"], node["validity"] > 1))
    return gauges


def peak_error(gauges: list[Gauge]) -> str:
    return error(max(gauge.value for gauge in gauges), max(gauge.reference for gauge in gauges))


def band_cells(gauges: list[Gauge]) -> list[str]:
    return [f"{mean(gauge.low <= gauge.reference <= gauge.high for gauge in gauges):.0%}",
            f"{median(gauge.high / gauge.low for gauge in gauges):.2f}"]


def navier_stokes(page: Page, cases: Cases) -> None:
    page.section("Laminar Navier-Stokes solutions", """They are computed, not measured, and not published: perfect gas,
        from a structured-grid solver that shares no code with aeroheat, and within 2% of their next coarser grid.
        `_aN` is the incidence in degrees, and `_reN` the Reynolds number on the nose radius. The constants of
        displacement, acceleration, vorticity and swallowing were fitted by least squares to the cases marked
        "fit". The two of crossflow come from other cones. The forms of the models, the cap on crossflow and the band's
        widths were chosen with all cases in view. Errors are for attached flow, and the band for all points.""")
    rows = []
    for name in sorted(cases, key=lambda name: name not in CALIBRATION):
        attached = [gauge for gauge in cases[name] if gauge.row["attached"] == "1"]
        rows.append([name, "fit" if name in CALIBRATION else "judge", spread([gauge.error for gauge in attached]),
                     f"{mean(abs(gauge.error) <= 0.05 for gauge in attached):.0%}", peak_error(attached),
                     *band_cells(cases[name])])
    page.table(rows, "Case | Role | Mean size (worst) | Within 5% | Peak | In the band | Its median width")


def interactions(page: Page, cases: Cases) -> None:
    page.section("Corners and impinging shocks", """Gauges in and behind the interaction, measured to 5–10%: Kussoy and
        Horstman, Wadhams et al., Holden et al., Coleman and Stollery, and Schülein, as in NASA/TM-2013-216604; CUBRC's
        flares as in Hoste et al., Phys. Fluids 37(2), 2025, with inferred free streams; and the double cone of Holden
        and Wadhams. The regions are model-labelled. The lengths of an interaction and the share of its overshoot were
        chosen with all of these in view, so none judges them independently. The large errors are in separated flow,
        where the attached heating is given and the band reaches down.""")
    rows = []
    for name, gauges in cases.items():
        disturbed = [gauge for gauge in gauges if gauge.row["region"] not in UNDISTURBED]
        rows.append([name, peak_error(disturbed), spread([gauge.error for gauge in disturbed]), *band_cells(disturbed)])
    page.table(rows, "Case | Peak | Mean size (worst) | In the band | Its median width")


def attached_measurements(page: Page, cases: Cases) -> None:
    page.section("Other measurements", """Cleary, NASA TN D-5450 (6–20%); Karl et al., AIAA 2003-4252, in HEG's
        dissociated air; and Mallinson et al., Shock Waves 10. Nothing was fitted to them.""")
    page.table([[name, spread([gauge.error for gauge in gauges]), *band_cells(gauges)]
                for name, gauges in cases.items()], "Case | Mean size (worst) | In the band | Its median width")


def viscous_tier(page: Page, solved: list[Path], measured: list[Path]) -> None:
    with ThreadPoolExecutor(2) as pool:
        found = list(pool.map(lambda case: gauges_of(case, "flow.model=navier_stokes"), measured + solved))
    page.section("With the run's own Navier-Stokes solutions", """The same cases with `flow.model: navier_stokes`, at
        the default resolution. No constant of the solver is fitted to them, but the width of the dip that is filled on
        the axis was read from some. Its turbulence model was chosen over SST, and the band's width at an interaction
        was set, with the last four in view; their errors are in and behind the interaction.""")
    rows = []
    for case, gauges in zip(solved, found[len(measured):]):
        attached = [gauge for gauge in gauges if gauge.row["attached"] == "1"]
        rows.append([case.stem, spread([gauge.error for gauge in attached]), peak_error(attached), *band_cells(gauges)])
    for case, gauges in zip(measured, found):
        disturbed = [gauge for gauge in gauges if gauge.row["region"] not in UNDISTURBED]
        rows.append([case.stem, spread([gauge.error for gauge in disturbed]), peak_error(disturbed),
                     *band_cells(disturbed)])
    page.table(rows, "Case | Mean size (worst) | Peak | In the band | Its median width")


def write(folders: list[Path]) -> None:
    found = {case.stem: case for folder in folders for case in sorted(folder.glob("*.yaml"))
             if case.with_suffix(".csv").exists()}
    with ThreadPoolExecutor(2) as pool:
        cases = {name: gauges for name, gauges in zip(found, pool.map(gauges_of, found.values())) if gauges}
    solved = {name: gauges for name, gauges in cases.items() if "attached" in gauges[0].row}
    measured = {name: gauges for name, gauges in cases.items() if "region" in gauges[0].row}
    disturbed = {name: gauges for name, gauges in measured.items()
                 if any(gauge.row["region"] not in UNDISTURBED for gauge in gauges)}
    page = Page()
    page.blocks.append("# Accuracy of the heating")
    page.text("""`tools/validate FOLDER...` writes this page from reference cases, each a case file beside a table of
        `x` (or `x, y, z`) and `heat_flux`. The tables are other people's, and are not part of the project. A band's
        width is its top over its bottom. All but the last section are for the default, engineering heating.""")
    navier_stokes(page, solved)
    entry_shields(page)
    interactions(page, disturbed)
    attached_measurements(page, {name: gauges for name, gauges in measured.items() if name not in disturbed})
    gauges = [gauge for group in (solved, measured) for case in group.values() for gauge in case]
    page.section("Flags", f"""Of all {len(gauges):,} points, {sum(g.error < -0.25 and not g.is_flagged for g in gauges)}
        are over 25% low with no flag but `sharp_edge`. Of those within 5%,
        {mean(g.is_flagged for g in gauges if abs(g.error) < 0.05):.0%} are flagged all the same.""")
    viscous_tier(page, [found[name] for name in solved],
                 [found[name] for name in VISCOUS_INTERACTIONS if name in found])
    page.save("accuracy")
