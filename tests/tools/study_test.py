"""Runs studies as a user would. Usage: study_test.py PROGRAM MPIEXEC"""
import csv
import json
import signal
import statistics
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path

PROGRAM, MPIEXEC = sys.argv[1:3]
NOSE = {"vehicle": {"shape": "sphere", "radius": 0.1, "resolution": "coarse"}, "flight": {"mach": 6, "altitude": 35000},
        "wall": {"model": "steady"}, "probes": {"tip": {"x": 0}}}
TILES = NOSE | {"flight": {"mach": 6, "altitude": 40000, "duration": 100}, "flow": {"model": "newtonian"}, "wall": {
    "layers": [{"material": "li900", "thickness": 0.01}, {"material": "aluminium_2024", "thickness": 0.002}]}}


class Study(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def command(self, verb, case, *options, ranks=1):
        (self.folder / "case.yaml").write_text(json.dumps(case, indent=1))
        return [*([MPIEXEC, "-n", str(ranks)] if ranks > 1 else []), PROGRAM, verb, "case.yaml", *options]

    def start(self, *arguments, status=0, **options):
        done = subprocess.run(self.command(*arguments, **options), cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(done.returncode, status, done.stderr)
        return done.stdout + done.stderr

    def study(self, case, plan, *options, out="out", **named):
        self.said = self.start("study", case | {"study": plan}, "-o", out, *options, **named)
        with open(self.folder / out / "study.csv", newline="") as file:
            return list(csv.DictReader(file)), json.loads((self.folder / out / "study.json").read_text())

    def alone(self, case, row, keys, verb="run"):
        self.start(verb, case, "-o", "alone", *(f"--set={key}={row[key]}" for key in keys))
        return json.loads((self.folder / "alone/summary.json").read_text())

    def test_a_grid_solves_each_flow_once_and_gives_what_lone_runs_do(self):
        vary = {"wall.emissivity": [0.4, 0.9], "vehicle.radius": ["100 mm", 0.2], "flight.mach": [4, 6]}
        rows, summary = self.study(NOSE, {"vary": vary}, ranks=2)
        self.assertEqual((len(rows), summary["flow"]["solutions"]), (8, 4))
        self.assertEqual(list(rows[0])[:3], list(vary))
        for row in (rows[1], rows[6]):
            own = self.alone(NOSE, row, vary)["peak"]["heat_flux"]
            self.assertAlmostEqual(float(row["peak.heat_flux"]) / own, 1, 6)
        shares = summary["sensitivities"]["peak.wall_temperature"]
        self.assertEqual(max(shares, key=lambda key: shares[key]["share"]), "flight.mach")
        self.assertLess(shares["wall.emissivity"]["slope"], 0)

    def test_sampled_flights_share_a_few_solutions_and_are_the_same_on_any_ranks(self):
        plan = {"vary": {"flight.mach": {"normal": [6, 0.3]}, "wall.emissivity": {"uniform": [0.6, 0.9]}},
                "samples": 30}
        rows, summary = self.study(NOSE, plan)
        self.assertLessEqual(summary["flow"]["solutions"], 5)
        self.assertEqual(self.study(NOSE, plan, ranks=3)[0], rows)
        for row in rows[:2]:
            own = self.alone(NOSE, row, plan["vary"])["peak"]["heat_flux"]
            self.assertAlmostEqual(float(row["peak.heat_flux"]) / own, 1, delta=0.01)
        values = [float(row["peak.heat_flux"]) for row in rows]
        self.assertAlmostEqual(summary["percentiles"]["peak.heat_flux"]["95"]
                               / statistics.quantiles(values, n=20, method="inclusive")[-1], 1, 6)
        self.assertAlmostEqual(summary["statistics"]["peak.heat_flux"]["standard_deviation"]
                               / statistics.stdev(values), 1, 6)

    def test_sampled_entries_take_the_solutions_of_their_scouts(self):
        case = {"vehicle": {"shape": "sphere", "radius": 0.5, "resolution": "coarse"}, "wall": {"model": "steady"},
                "gas": "perfect", "flight": {"mass": 100, "until": {"mach": 6}, "entry": {
                    "altitude": 90000, "velocity": 4000, "flight_path_angle": -20}}}
        plan = {"vary": {"flight.mass": {"normal": [100, 5]}}, "samples": 8}
        rows, summary = self.study(case, plan, ranks=2)
        own = self.alone(case, rows[0], plan["vary"])
        self.assertLess(summary["flow"]["solutions"], 3 * own["flow"]["solutions"])
        for key in ("heat_flux", "acceleration"):
            self.assertAlmostEqual(float(rows[0][f"peak.{key}"]) / own["peak"][key], 1, delta=0.01)

    def test_the_cases_own_database_is_filled_and_used(self):
        case = NOSE | {"flow": {"database": "flow.h5"}}
        for solutions in (2, 0):
            self.assertEqual(self.study(case, {"vary": {"flight.mach": [4, 6]}})[1]["flow"]["solutions"], solutions)

    def test_sizings(self):
        case = TILES | {"wall": TILES["wall"] | {"sizing": {"back_temperature": 400}}}
        rows, summary = self.study(case, {"vary": {"wall.sizing.heating_factor": [1, 1.5], "flight.mach": [5, 6]}})
        self.assertEqual((summary["command"], {row["status"] for row in rows}), ("size", {"holds"}))
        own = self.alone(case, rows[3], summary["vary"], "size")["sizing"]["thickness"]["default"]
        self.assertAlmostEqual(float(rows[3]["sizing.thickness.default"]) / own, 1, 6)

    def test_a_failed_run_is_a_row_with_its_reason(self):
        vary = {"wall.emissivity": [1.5, 0.8, 0.5], "flow.max_iterations": [2, 20000]}
        rows, summary = self.study(NOSE, {"vary": vary}, ranks=2)
        self.assertEqual([row["status"] for row in rows], ["failed", "failed", "failed", "done", "failed", "done"])
        self.assertIn("between 0 and 1", rows[1]["reason"])
        self.assertIn("did not settle", rows[4]["reason"])
        self.assertEqual((rows[4]["peak.heat_flux"], summary["failed"]), ("", 4))
        self.assertIn("4 more failed, and the figures leave them out", self.said)
        self.assertIn("2 of the 6 runs would fail", self.start("check", NOSE | {"study": {"vary": vary}}))
        self.study(NOSE, {"vary": {"flow.max_iterations": [2]}}, status=1)
        self.assertIn("no run gave a result", self.said)

    def test_bad_input_ends_all_ranks_and_a_plain_run_says_what_it_leaves(self):
        self.assertIn("did you mean 'mach'", self.start("study", NOSE | {"study": {"vary": {"flight.mac": [4]}}},
                                                        status=2, ranks=3))
        self.assertIn("has no 'study'", self.start("study", NOSE, status=2))
        self.assertFalse((self.folder / "results").exists())
        self.assertIn("'aeroheat study' makes the 2 runs",
                      self.start("run", TILES | {"study": {"vary": {"name": [1, 2]}}}))
        self.assertIn("unknown key 'very'", self.start("run", TILES | {"study": {"very": {}}}, status=2))

    def test_it_goes_on_after_a_stop_or_a_kill_but_never_from_other_input(self):
        (self.folder / "flight.csv").write_text("time [s],mach,altitude [m]\n0,6,40000\n100,5,38000\n")
        case = TILES | {"flight": {"trajectory": "flight.csv"}}
        plan = {"vary": {"wall.emissivity": {"uniform": [0.5, 0.9]}}, "samples": 40}
        whole, _ = self.study(case, plan, out="whole")

        def kept():
            return sum(file.read_text().count("\n") for file in self.folder.glob("out/checkpoint/study/runs_*"))

        for how, status in ((signal.SIGTERM, 1), (signal.SIGKILL, -9)):
            before = kept()
            with subprocess.Popen(self.command("study", case | {"study": plan}, "-o", "out", "--resume", "-q"),
                                  cwd=self.folder, stderr=subprocess.PIPE, text=True) as job:
                while kept() < before + 3 and job.poll() is None:
                    time.sleep(0.002)
                job.send_signal(how)
                self.assertEqual(("--resume" in job.communicate()[1], job.returncode), (status == 1, status))
        journal = next(self.folder.glob("out/checkpoint/study/runs_*"))
        journal.write_bytes(journal.read_bytes()[:-100])
        rows, summary = self.study(case, plan, "--resume", ranks=2)
        self.assertEqual(rows, whole)
        self.assertTrue(3 < summary["resumed"] < 40)
        rows, summary = self.study(case, plan | {"samples": 42}, "--resume")
        self.assertEqual((rows[:40], summary["resumed"]), (whole, 40))
        (self.folder / "flight.csv").write_text("time [s],mach,altitude [m]\n0,7,40000\n100,5,38000\n")
        self.assertEqual(self.study(case, plan | {"samples": 2}, "--resume")[1]["resumed"], 0)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1] + sys.argv[3:])
