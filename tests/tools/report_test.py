"""Opens reports in headless Chromium, works their controls, and compares what they show with the other results.

Usage: report_test.py PROGRAM CHROMIUM
"""
import csv
import html
import json
import math
import re
import shlex
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from typing import Any

PROGRAM, CHROMIUM = sys.argv[1:3]
NAME = "Nosé </script><!-- <b id=marker> {{data}} &amp;"
PROBE = '<img id=marker src="x">, "nose"'

# These run after the page's own scripts, and fill `seen`.
BEFORE = """
const seen = {};
const picture = (canvas = select("#vehicle")) => canvas.toDataURL();
const set = (control, value) => Object.assign(control, {value}).dispatchEvent(new Event("input", {bubbles: true}));
const all = (selector) => [...document.querySelectorAll(selector)];
const charts = () => Object.values(Chart.instances).map((chart) => ({
  x: chart.options.scales.x.title.text, y: chart.options.scales.y.title.text,
  series: Object.fromEntries(chart.data.datasets.map((set) => [set.label, set.data.map(({x, y}) => [x, y])]))}));
window.requestAnimationFrame = (draw) => draw();
"""
AFTER = """
Object.assign(seen, {
  title: select("h1").textContent, headline: select("#headline")?.textContent, text: document.body.innerText,
  injected: Boolean(select("#marker")), failed: Boolean(select("#plain-verdict")), charts: charts(),
  case: select("#case")?.textContent});
add(document.body, "pre", JSON.stringify(seen)).id = "seen";
"""
INSPECTION = """
const pictures = [picture()];
set(select("#time"), 0);
pictures.push(picture());
set(select("#field"), 1);
pictures.push(picture());
set(select("#time"), data.frames.length - 1);
const canvas = select("#vehicle");
const pixels = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data;
const alphas = pixels.filter((_, k) => k % 4 === 3);
Object.assign(seen, {covered: alphas.filter(Boolean).length / alphas.length, pictures: new Set(pictures).size});
const before = picture();
canvas.dispatchEvent(new KeyboardEvent("keydown", {key: "ArrowUp"}));
seen.turns = picture() !== before;
all("details").forEach((details) => (details.open = true));
"""
# Clicks each warning that has a place, and then points at the middle of the ring that it draws.
CLICKS = """
seen.bottom = select("#ticks").getBoundingClientRect().bottom;
seen.groups = all("#warnings h3").map((heading) => heading.textContent);
seen.clicks = all("#warnings li.placed").map((item) => {
  item.click();
  const canvas = select("#vehicle");
  // Chromium warns of reading one canvas twice.
  const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
  copy.drawImage(canvas, 0, 0);
  const pixels = copy.getImageData(0, 0, canvas.width, canvas.height).data;
  const ring = [];
  for (let k = 0; k < pixels.length; k += 4) if (pixels[k] === 0 && pixels[k + 1] === 180) ring.push(k / 4);
  const {width, clientWidth} = canvas;
  const middle = (of) => (Math.min(...ring.map(of)) + Math.max(...ring.map(of))) / 2 * clientWidth / width;
  canvas.onpointermove({offsetX: middle((k) => k % width), offsetY: middle((k) => Math.floor(k / width))});
  return {text: item.textContent, reading: select("#reading").textContent, time: select("#clock").textContent};
});
"""


class Report(unittest.TestCase):
    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def run_case(self, text: str, command: str = "run") -> Any:
        (self.folder / "case.yaml").write_text(text, encoding="utf-8")
        subprocess.run([PROGRAM, command, "case.yaml", "-o", "."], cwd=self.folder, check=True, capture_output=True)
        return json.loads((self.folder / "summary.json").read_text(encoding="utf-8"))

    def browse(self, script: str, name: str = "report.html") -> Any:
        page = self.folder / "inspected.html"
        text = (self.folder / name).read_text(encoding="utf-8")
        page.write_text(text.replace("</body>", f"<script>{BEFORE}{script}{AFTER}</script></body>"), encoding="utf-8")
        done = subprocess.run(
            [CHROMIUM, "--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking",
             "--window-size=1366,768", "--enable-logging=stderr",
             f"--user-data-dir={self.folder / 'profile'}", "--dump-dom", page.as_uri()],
            check=True, capture_output=True, encoding="utf-8", timeout=300)
        # Script errors and refused requests both reach the console.
        self.assertEqual([line for line in done.stderr.splitlines() if ":CONSOLE" in line], [])
        seen = json.loads(html.unescape(re.findall(r'<pre class="" id="seen">(.*)</pre>', done.stdout)[0]))
        self.assertFalse(seen["failed"])
        self.assertFalse(seen["injected"])
        return seen

    def look(self, script: str = "") -> Any:
        seen = self.browse(script + INSPECTION)
        self.assertTrue(seen["turns"])
        self.assertTrue(0.05 < seen["covered"] < 0.9, seen["covered"])
        for chart in seen["charts"]:
            for label in (chart["x"], chart["y"]):
                self.assertRegex(label, r"\[.+\]|Mach number|Iteration|scaled")
        return seen

    def test_a_flight_at_incidence(self) -> None:
        skin = {"name": "<i id=marker>", "density": 2000, "specific_heat": 800, "conductivity": 1, "limit": 400}
        summary = self.run_case(json.dumps({
            "name": NAME,
            "vehicle": {"shape": "sphere_cone", "nose_radius": 0.1, "half_angle": 15, "length": 1,
                        "resolution": "coarse"},
            "flight": {"angle_of_attack": 8, "trajectory": [
                {"time": 0, "mach": 4, "altitude": 30000}, {"time": 20, "mach": 6, "altitude": 35000}]},
            "flow": {"model": "newtonian"},
            "wall": {"layers": [{"material": skin, "thickness": 0.004}]},
            "probes": {PROBE: {"x": 0}, "belly": {"x": 0.6, "phi": 180}, "top": {"x": 0.6}},
        }))
        seen = self.look()
        self.assertEqual(seen["title"], NAME)
        self.assertEqual(seen["pictures"], 3)
        excess = summary["peak"]["wall_temperature"] - 400
        self.assertIn(f"Too hot: <i id=marker> (layer 0) passes its limit by {excess:.3g} K", seen["headline"])
        for warning in summary["warnings"]:
            self.assertIn(warning[1:], seen["text"])

        def series(x: str, y: str) -> Any:
            return next(c["series"] for c in seen["charts"] if c["x"].startswith(x) and c["y"].startswith(y))

        for side, probe in (("Windward", "belly"), ("Leeward", "top")):
            for line, field in (("", ""), (" (low)", "_low"), (" (high)", "_high")):
                _, flux = min(series("x", "Heat flux")[side + line], key=lambda point: abs(point[0] - 0.6))
                self.assertAlmostEqual(1e3 * flux / summary["probes"][probe]["heat_flux" + field], 1, delta=0.03)
        self.assertRegex(seen["text"], r"likely \d+ to \d+")
        profile = series("Depth", "Temperature")[PROBE]
        self.assertAlmostEqual(profile[0][1], summary["probes"][PROBE]["wall_temperature"], places=2)
        self.assertAlmostEqual(profile[-1][0], 4)
        with open(self.folder / "history.csv", newline="", encoding="utf-8") as file:
            history = [float(row[f"{PROBE}.wall_temperature"]) for row in csv.DictReader(file)]
        for (_, shown), written in zip(series("Time", "Wall temperature")[PROBE], history, strict=True):
            self.assertAlmostEqual(shown, written, places=2)

        self.assertIn("emissivity: 0.8", seen["case"])
        self.assertEqual(self.run_case(seen["case"])["peak"], summary["peak"])

    def test_one_euler_solution_round_a_body_of_revolution(self) -> None:
        summary = self.run_case("vehicle: {shape: sphere, radius: 0.1, resolution: coarse}\n"
                                "flight: {mach: 5, pressure: 500, temperature: 60}\nwall: {model: isothermal}")
        charts = self.look()["charts"]
        (trace,) = next(chart["series"] for chart in charts if "scaled" in chart["y"]).values()
        self.assertEqual(trace[-1][0], summary["flow"]["anchors"][0]["iterations"])
        line = charts[0]["series"][""]
        self.assertAlmostEqual(1e3 * max(y for _, y in line) / summary["peak"]["heat_flux"], 1, delta=0.002)

    def test_solved_and_stored_anchors_are_drawn_at_the_altitude_of_their_pressure(self) -> None:
        case = ("vehicle: {shape: sphere, radius: 0.1, resolution: coarse}\nwall: {model: isothermal}\n"
                "flow: {database: flow.h5}\ngas: equilibrium\nflight: {trajectory: "
                "[{time: 0, mach: 7, altitude: 60 km}, {time: 20, mach: 6, altitude: 20 km}]}")
        for reuses in (False, True):
            flow = self.run_case(case)["flow"]
            self.assertEqual(flow["reused"] > 0, reuses)
            charts = self.look()["charts"]
            dots = next(c["series"]["Euler solutions"] for c in charts if "Euler solutions" in c["series"])
            for (mach, altitude), anchor in zip(dots, flow["anchors"], strict=True):
                self.assertAlmostEqual(mach, anchor["mach"], places=3)
                # The 1976 standard atmosphere at both ends, and half-way between them in the logarithm of pressure.
                known = {5529.3: 20, 348.4: 38.58, 21.958: 60}
                nearest = min(known, key=lambda pressure: abs(pressure / anchor["pressure"] - 1))
                self.assertAlmostEqual(anchor["pressure"] / nearest, 1, delta=1e-3)
                self.assertAlmostEqual(altitude, known[nearest], delta=0.1)
            if not reuses:
                self.assertEqual(len(next(c["series"] for c in charts if "scaled" in c["y"])), len(dots))

    def test_a_sized_wall_shows_its_soak_beside_the_margin_in_flight(self) -> None:
        summary = self.run_case(
            "vehicle: {shape: sphere, radius: 0.5, resolution: coarse}\nflow: {model: newtonian}\n"
            "flight: {mach: 6, altitude: 40 km, duration: 60}\n"
            "wall: {layers: [{material: li900, thickness: 0.02}, {material: aluminium_2024, thickness: 0.002}],"
            " sizing: {back_temperature: 420, soak: 600}}", "size")
        seen = self.look()
        self.assertIn("hottest as the flight ends", seen["headline"])
        self.assertIn(f"\t{summary['sizing']['peak']['default']['temperature']:.1f}\t420.0", seen["text"])

    def test_an_ablator_shows_its_recession_and_that_it_burns_through(self) -> None:
        summary = self.run_case(
            "vehicle: {shape: sphere, radius: 0.1, resolution: coarse}\nflow: {model: newtonian}\n"
            "flight: {mach: 12, altitude: 35 km, duration: 10}\nprobes: {tip: {x: 0}}\n"
            "wall: {layers: [{material: teflon, thickness: 0.001}, {material: pica, thickness: 0.02}]}")
        seen = self.look()
        self.assertIn("Burnt through: teflon", seen["headline"])
        line = next(chart["series"]["tip"] for chart in seen["charts"] if chart["y"] == "Recession [mm]")
        self.assertAlmostEqual(line[-1][1], 1e3 * summary["probes"]["tip"]["recession"], places=4)

    def test_the_picture_leads_and_a_click_on_a_warning_shows_its_place(self) -> None:
        summary = self.run_case(
            "vehicle: {shape: sphere_cone, nose_radius: 0.1, half_angle: 12, length: 1.5, resolution: coarse}\n"
            "flight: {mach: 7, altitude: 25 km, angle_of_attack: -14, duration: 60}\nflow: {model: newtonian}\n"
            "gas: perfect\nwall:\n  layers: [{material: aluminium_2024, thickness: 0.003}]\n"
            "  zones: [{name: a, where: {x: [0, 0.5]}}, {name: b, where: {x: [0.5, 1]}}]")
        seen = self.browse(CLICKS)
        self.assertGreaterEqual(len(summary["warnings"]), 8)
        self.assertLess(seen["bottom"], 650)
        self.assertEqual(seen["groups"][:2], ["Change the design", "Run again with a better setting"])
        self.assertEqual(seen["text"].count("passes its service limit"), 1)
        self.assertGreaterEqual(len(seen["clicks"]), 3)
        for click in seen["clicks"]:
            wanted, shown = (re.findall(r"\((\S+), (\S+), (\S+)\)\sm", click[key])[0] for key in ("text", "reading"))
            self.assertLess(math.dist(map(float, wanted), map(float, shown)), 0.02, click)
            if click["text"].startswith("On "):
                self.assertGreater(float(re.findall(r"Outside the method.*: (\S+) at", click["reading"])[0]), 0.7)
        hottest = float(re.findall(r": (\S+) at", seen["clicks"][0]["reading"])[0])
        self.assertAlmostEqual(hottest / summary["peak"]["wall_temperature"], 1, delta=0.01)

    def test_two_runs_compared(self) -> None:
        case = {"name": NAME, "vehicle": {"shape": "sphere", "radius": 0.1, "resolution": "coarse"},
                "flight": {"mach": 6, "altitude": 30000, "duration": 10}, "flow": {"model": "newtonian"},
                "wall": {"layers": [{"material": "li900", "thickness": 0.01}]}, "probes": {PROBE: {"x": 0}}}
        peaks = [self.run_case(json.dumps(case))["peak"]["wall_temperature"]]
        (self.folder / "report.html").rename(self.folder / "sent.html")
        case["flight"] |= {"mach": 7, "angle_of_attack": 5}
        peaks.append(self.run_case(json.dumps(case))["peak"]["wall_temperature"])
        said = subprocess.run([PROGRAM, "compare", "sent.html", "."], cwd=self.folder, capture_output=True, text=True)
        change = f"+{100 * (peaks[1] / peaks[0] - 1):.1f}%"
        self.assertIn(change, said.stdout)
        seen = self.browse("""const [a, b] = all(".vehicle"), before = picture(b);
            a.dispatchEvent(new KeyboardEvent("keydown", {key: "ArrowUp"}));
            seen.follows = picture(b) !== before;
            seen.changes = all("#changes pre").map((pre) => pre.textContent);
            """, "comparison.html")
        self.assertTrue(seen["follows"])
        self.assertIn(change, seen["text"])
        self.assertIn("mach: 7", seen["changes"][1])
        self.assertNotIn("li900", seen["changes"][1])
        history = next(c["series"] for c in seen["charts"] if c["x"] == "Time [s]" and c["y"].startswith("Wall"))
        for letter, peak in zip("AB", peaks):
            self.assertAlmostEqual(max(kelvin for _, kelvin in history[letter]), peak, places=1)
        for arguments in (["case.yaml", "."], [".", ".", "-o", "report.html"]):
            refused = subprocess.run([PROGRAM, "compare", *arguments], cwd=self.folder, capture_output=True)
            self.assertEqual(refused.returncode, 2)

    def test_a_study(self) -> None:
        (self.folder / "case.yaml").write_text(json.dumps({
            "name": NAME, "vehicle": {"shape": "sphere", "radius": 0.1, "resolution": "coarse"},
            "flight": {"altitude": 30000}, "flow": {"model": "newtonian"}, "wall": {"model": "steady"},
            "probes": {PROBE: {"x": 0.03}}, "study": {"samples": 5, "vary": {
                "gas": ["perfect", "vibrating"], "flight.mach": [6, 4, 5], "wall.emissivity": {"uniform": [0.5, 0.9]},
                "heating.factor": [1, 2, -1]}}}))
        subprocess.run([PROGRAM, "study", "case.yaml", "-o", "."], cwd=self.folder, check=True, capture_output=True)
        summary = json.loads((self.folder / "study.json").read_text(encoding="utf-8"))
        seen = self.browse("""set(all("#grid select").at(-1), 1);
            all("#runs tr")[8].click();
            seen.command = select("#command").textContent;""")
        self.assertEqual(seen["title"], NAME)
        self.assertIn("30 more failed", seen["headline"])
        lines = next(c["series"] for c in seen["charts"]
                     if (c["x"], c["y"]) == ("flight.mach", "Peak heat flux [kW/m²]"))
        for point in summary["points"]:
            for line, percent in (("", "50"), (" (low)", "5"), (" (high)", "95")):
                if point["at"]["heating.factor"] == 2:
                    shown = dict(lines[f"gas {point['at']['gas']}{line}"])[point["at"]["flight.mach"]]
                    self.assertAlmostEqual(1e3 * shown / point["percentiles"]["peak.heat_flux"][percent], 1, 5)
        self.assertIn(f"\t{summary['percentiles']['peak.wall_temperature']['95']:.4g}\t", seen["text"])
        self.assertIn(f"{summary['sensitivities']['peak.wall_temperature']['flight.mach']['share']:.0%}", seen["text"])
        subprocess.run([PROGRAM, *shlex.split(seen["command"])[1:], "-o", "one"], cwd=self.folder,
                       check=True, capture_output=True)
        with open(self.folder / "study.csv", newline="", encoding="utf-8") as file:
            listed = float(list(csv.DictReader(file))[7]["peak.heat_flux"])
        alone = json.loads((self.folder / "one/summary.json").read_bytes())
        self.assertAlmostEqual(alone["peak"]["heat_flux"] / listed, 1, 6)

    def test_an_entry(self) -> None:
        summary = self.run_case(
            "vehicle: {shape: sphere, radius: 0.5, resolution: coarse}\nflow: {model: newtonian}\nplanet: mars\n"
            "flight: {mass: 60, entry: {altitude: 120 km, velocity: 5 km/s, flight_path_angle: -15},"
            " until: {mach: 3}}\nwall: {model: steady}")
        seen = self.look()
        line = next(chart["series"][""] for chart in seen["charts"] if chart["y"] == "Deceleration [g]")
        self.assertAlmostEqual(9.80665 * max(y for _, y in line) / summary["peak"]["acceleration"], 1, 5)
        self.assertAlmostEqual(line[-1][0], summary["time"])
        self.assertIn(f"{summary['entry']['range'] / 1e3:.4g} km", seen["text"])

    def test_heating_that_is_tied_to_a_reference(self) -> None:
        case = ("vehicle: {shape: flat_plate, length: 1}\nflight: {mach: 3, altitude: 20 km}\n"
                "flow: {model: freestream}\nwall: {model: isothermal}\n")
        self.run_case(case)
        with open(self.folder / "surface.csv", newline="", encoding="utf-8") as file:
            rows = [f"{row['x']},0,0,{1.25 * float(row['heat_flux'])}\n" for row in csv.DictReader(file)]
        (self.folder / "tunnel.csv").write_text("x,y,z,heat_flux\n" + "".join(rows))
        self.run_case(case + "heating: {references: [{file: tunnel.csv}]}")
        seen = self.look('seen.fields = all("#field option").map((option) => option.textContent);')
        self.assertRegex(seen["text"], r"tunnel.csv\t2[45]\.\d\t")
        self.assertIn("Corrected over engineering heating [ratio]", seen["fields"])

    def test_a_plate(self) -> None:
        self.run_case("vehicle: {shape: flat_plate, length: 1}\nflight: {mach: 3, altitude: 20 km}\n"
                      "flow: {model: freestream}\nwall: {model: steady}\nprobes: {middle: {x: 0.5}}")
        seen = self.look()
        self.assertIn("no margin is judged", seen["headline"])
        self.assertEqual([len(points) > 20 for points in seen["charts"][0]["series"].values()], 6 * [True])


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1] + sys.argv[3:])
