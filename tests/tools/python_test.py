"""Uses the Python module as a script would. Usage: python_test.py PROGRAM MPIEXEC, with the module on PYTHONPATH."""
import json
import multiprocessing
import os
import runpy
import signal
import subprocess
import sys
import tempfile
import threading
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import aeroheat
import numpy as np

PROGRAM, MPIEXEC = sys.argv[1:3]
ROOT = Path(__file__).resolve().parents[2]
CASE = {"vehicle": {"shape": "sphere", "radius": 0.1, "resolution": "coarse"}, "flow": {"model": "newtonian"},
        "flight": {"mach": 6, "altitude": "40 km", "duration": 20}, "probes": {"-né, 1": {"x": 0, "depths": [1]}},
        "wall": {"layers": [{"material": "li900", "thickness": "10 mm"}]}}


def hottest(mach):
    return aeroheat.run(CASE, set={"flight.mach": mach}).summary["peak"]["wall_temperature"]


class Module(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.addCleanup(os.chdir, ROOT)
        os.chdir(scratch.name)

    def test_a_run_gives_what_the_program_writes_and_no_file_unless_asked(self):
        result = aeroheat.run(CASE, set={"flight.mach": np.float32(5), "wall.emissivity": np.array(0.5), "flow": None})
        self.assertEqual(os.listdir(), [])
        Path("case.yaml").write_text(json.dumps(CASE, ensure_ascii=False), encoding="utf-8")
        # This also shows that MPI, once started here, does not keep a script from starting mpirun.
        subprocess.run([MPIEXEC, "-n", "1", PROGRAM, "run", "case.yaml", "-q", "-o", "out", "--set", "flight.mach=5",
                        "--set", "wall.emissivity=0.5", "--set", "flow="], check=True, capture_output=True)
        written = aeroheat.load("out")
        self.assertEqual((result.summary["peak"], result.warnings), (written.summary["peak"], written.warnings))
        np.testing.assert_equal(result.surface, written.surface)
        np.testing.assert_equal(result.history, written.history)
        self.assertTrue(np.isnan(result.history["-né, 1.depth_0_temperature"]).all())
        np.testing.assert_allclose(result.fields["heat_flux"][-1], result.surface["heat_flux"], rtol=1e-7)
        np.testing.assert_allclose(result.fields["wall_temperature"].max(axis=1), np.interp(
            result.times, result.history["time"], result.history["max_wall_temperature"]), rtol=1e-7)
        again = aeroheat.run(Path("case.yaml"), output="mine")
        self.assertEqual(aeroheat.load("mine").summary["peak"], again.summary["peak"])
        self.assertIn(again.verdict, Path("mine/report.html").read_text(encoding="utf-8"))

    def test_sizings_and_studies(self):
        sizing = {"wall.sizing": {"back_temperature": 350}}
        thickness = aeroheat.size(CASE, sizing).summary["sizing"]["thickness"]["default"]
        study = aeroheat.study(CASE, sizing | {"study.vary": {"flight.mach": range(6, 8), "wall.emissivity": [0.8, 2]}})
        self.assertEqual(list(study.table["status"]), ["holds", "failed"] * 2)
        self.assertEqual((study.summary["failed"], os.listdir()), (2, []))
        own = aeroheat.size(CASE, sizing | {"wall.emissivity": 0.8}).summary["sizing"]["thickness"]["default"]
        self.assertAlmostEqual(study.table["sizing.thickness.default"][0] / own, 1, 6)
        self.assertGreater(thickness, 1e-3)

    def test_faults_raise_and_leave_the_module_working(self):
        for call, words in ((lambda: aeroheat.run(CASE, {"flight.altitud": 1}), "did you mean 'altitude'"),
                            (lambda: aeroheat.run(CASE, {"flight.mach": float("nan")}), "finite"),
                            (lambda: aeroheat.run(CASE | {"name": {1j}}), "cannot hold a set"),
                            (lambda: aeroheat.run(os.fsdecode(b"no\xff.yaml")), ".yaml"),
                            (lambda: aeroheat.run({}), "no 'vehicle'"),
                            (lambda: aeroheat.run(CASE, resume=True), "output folder"),
                            (lambda: aeroheat.load("nowhere"), "finished run"),
                            (lambda: aeroheat.air(1e5, [300, 1e6]), "'temperature'"),
                            (lambda: aeroheat.atmosphere(0, "pluto"), "mars")):
            with self.assertRaises(aeroheat.InputError) as caught:
                call()
            self.assertIn(words, str(caught.exception))
        with self.assertRaisesRegex(aeroheat.RunError, "did not settle"):
            aeroheat.run(CASE, {"flow": {"max_iterations": 2}})
        self.assertGreater(hottest(6), 1000)

    def test_ctrl_c_stops_a_flow_a_march_and_a_sizing(self):
        long = {"vehicle.resolution": "fine", "flight.angle_of_attack": 5, "flight.duration": 1e5, "output.interval": 2}
        for call, more in ((aeroheat.run, {"flow": {"scheme": "rk4", "tolerance": 1e-5}}), (aeroheat.run, {}),
                           (aeroheat.size, {"wall.sizing.back_temperature": 1000})):
            threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
            with self.assertRaises(KeyboardInterrupt):
                call(CASE, long | more)  # Each would take minutes.
        self.assertGreater(hottest(6), 1000)

    def test_threads_and_forked_processes(self):
        wanted = [hottest(mach) for mach in (4, 5, 6)]
        with ThreadPoolExecutor(3) as threads:
            self.assertEqual(list(threads.map(hottest, (4, 5, 6))), wanted)
        with multiprocessing.get_context("fork").Pool(2) as pool:
            self.assertEqual(pool.map(hottest, (4, 5, 6)), wanted)
            with self.assertRaises(aeroheat.InputError):
                pool.map(hottest, [-1])

    def test_the_gas_and_the_atmosphere(self):
        sky = aeroheat.atmosphere([[0, 20e3], [50e3, 86e3]])  # The 1976 standard's tables.
        np.testing.assert_allclose(sky.pressure, [[101325, 5529.3], [79.779, 0.37338]], rtol=1e-4)
        self.assertEqual(aeroheat.atmosphere("20 km").pressure, sky.pressure[0, 1])
        gas = aeroheat.air(101325, np.array([300, 8000]))
        self.assertAlmostEqual(gas.density[0], 101325 / 287.05 / 300, delta=1e-3)
        np.testing.assert_allclose(sum(gas.mole_fractions.values()), 1)
        self.assertGreater(aeroheat.air(600, 200, planet="mars").mole_fractions["CO2"], 0.9)
        shock = aeroheat.normal_shock(1000, 220, 2 * aeroheat.air(1000, 220).sound_speed)
        self.assertAlmostEqual(shock.pressure / 4500, 1, delta=2e-3)
        self.assertEqual(aeroheat.air(1e5, []).density.shape, (0,))

    def test_the_example_finds_the_smallest_nose_that_stays_under_its_limit(self):
        example = runpy.run_path(str(ROOT / "python/examples/nose_radius.py"))
        radius, fly = example["best_radius"](), example["fly"]
        self.assertAlmostEqual(fly(radius)[1], example["HOTTEST"], delta=1)
        self.assertGreater(fly(0.95 * radius)[1], example["HOTTEST"] + 1)
        self.assertGreater(fly(1.05 * radius)[0], fly(radius)[0])


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1] + sys.argv[3:])
