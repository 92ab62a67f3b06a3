"""Exports loads, and has CalculiX solve with them. Usage: export_test.py PROGRAM CCX"""
import csv
import json
import math
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import numpy
from decks import Mesh

PROGRAM, CCX = sys.argv[1:3]
DENSITY, HEAT, CONDUCTIVITY, THICKNESS = 2200, 750, 1.5, 0.008
WALL = {"emissivity": 0.8, "temperature": 290, "tolerance": 2e-4, "layers": [
    {"material": {"density": DENSITY, "specific_heat": HEAT, "conductivity": CONDUCTIVITY}, "thickness": THICKNESS}]}
CLIMB = {"trajectory": [{"time": 10, "mach": 3, "altitude": 15000}, {"time": 60, "mach": 7, "altitude": 25000},
                        {"time": 130, "mach": 4, "altitude": 30000}]}
PLATE = {"vehicle": {"shape": "flat_plate", "length": 1}, "flight": CLIMB, "flow": {"model": "freestream"},
         "heating": {"regime": "turbulent"}, "wall": WALL, "probes": {"middle": {"x": 0.5}}}
CASES = {
    "plate": PLATE,
    "lamp": PLATE | {"heating": {"method": "prescribed", "heat_flux": [[10, 0], [50, 1.5e5], [130, 2e4]]}},
    "sphere": {"vehicle": {"shape": "sphere", "radius": 0.2}, "flight": CLIMB, "flow": {"model": "newtonian"},
               "wall": WALL, "probes": {"middle": {"x": 0}}},
    "cone": {"vehicle": {"shape": "sphere_cone", "nose_radius": 0.1, "half_angle": 15, "length": 1,
                         "resolution": "coarse"}, "flow": {"model": "newtonian"}, "wall": {"model": "steady"},
             "flight": {"mach": 6, "altitude": 30000, "angle_of_attack": 10}},
}


def slab(kind="C3D20", scale=1.0, width=0.02):
    """Under the middle of the plate, and flush with it."""
    return Mesh(kind, (1, 1, 6), lambda u, v, w: [
        scale * part for part in (0.5 + width * (u - 0.5), width * v, THICKNESS * (w - 1))])


def on_cone(u, v, depth):
    """The whole of the cone's wall, and a depth under it."""
    slope = math.radians(15)
    angle = min(2 * u, 1) * (math.pi / 2 - slope)
    run = max(2 * u - 1, 0) * (1 - 0.1 * (1 - math.sin(slope)))
    radius = (0.1 - depth) * math.sin(angle) + run * math.tan(slope)
    return 0.1 - (0.1 - depth) * math.cos(angle) + run, radius * math.sin(math.tau * v), radius * math.cos(math.tau * v)


def table(path):
    with open(path, newline="") as file:
        return [{key: float(text or "nan") for key, text in row.items()} for row in csv.DictReader(file)]


class Export(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.folder = Path(scratch.name)
        for name, case in CASES.items():
            (cls.folder / "case.yaml").write_text(json.dumps(case))
            subprocess.run([PROGRAM, "run", "case.yaml", "-o", name], cwd=cls.folder, check=True, capture_output=True)

    def attempt(self, run, deck, *options, mesh="model.inp", to="loads.inp"):
        (self.folder / mesh).write_text(deck)
        return subprocess.run([PROGRAM, "export", run, "--onto", mesh, "-o", to, "--json", *options], cwd=self.folder,
                              capture_output=True, text=True)

    def export(self, *arguments, **names):
        done = self.attempt(*arguments, **names)
        self.assertEqual(done.returncode, 0, done.stderr)
        return json.loads(done.stdout)

    def refusal(self, *arguments, **names):
        done = self.attempt(*arguments, **names)
        self.assertEqual(done.returncode, 2, done.stdout)
        return done.stderr

    def solve(self):
        """For each time, each node's first result."""
        done = subprocess.run([CCX, "model"], cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(re.findall(r"\*(?:ERROR|WARNING reading).*\n.*\n.*", done.stdout), [])
        results = {}
        for block in (self.folder / "model.frd").read_text().split("\n  100CL")[1:]:
            rows = re.findall(r"^ -1(.{10})(.*)$", block, re.MULTILINE)
            results.setdefault(float(block.split()[1]), {
                int(node): [float(text[k:k + 12]) for k in range(0, len(text), 12)] for node, text in rows})
        return results

    def thermal_model(self, mesh, metre=1.0, start=290.0):
        """In N, s and a unit of which there are `metre` in one."""
        return (f"{mesh.abaqus()}*MATERIAL, NAME=SKIN\n*CONDUCTIVITY\n{CONDUCTIVITY}\n"
                f"*SPECIFIC HEAT\n{HEAT * metre**2}\n*DENSITY\n{DENSITY / metre**4}\n"
                "*SOLID SECTION, ELSET=BODY, MATERIAL=SKIN\n"
                f"*INITIAL CONDITIONS, TYPE=TEMPERATURE\nALL, {start}\n*INCLUDE, INPUT=loads.inp\n")

    def assert_same_temperatures(self, run, front, back, zero=0.0):
        """To 1% of the rise, which is stricter than 1% of the temperature."""
        history = table(self.folder / run / "history.csv")
        results = self.solve()
        self.assertAlmostEqual(max(results), 120, places=3)
        for node, column in ((front, "middle.wall_temperature"), (back, "middle.back_temperature")):
            if node is None:
                continue
            rise = max(row[column] for row in history) - 290
            self.assertGreater(rise, 100)
            solved = numpy.interp([row["time"] - 10 for row in history[1:]], list(results),
                                  [values[node][0] - zero for values in results.values()])
            errors = [abs(kelvin - row[column]) / rise for kelvin, row in zip(solved, history[1:])]
            print(f"{self.id().split('.')[-1]}, {run}, {column}: of a rise of {rise:.0f} K, mean error "
                  f"{sum(errors) / len(errors):.2%}, worst {max(errors):.2%}")
            self.assertLess(max(errors), 0.01)

    def test_a_slab_under_the_film_or_a_flux_or_the_wall_temperature(self):
        mesh = slab()
        for run, loads in (("plate", "film"), ("lamp", "film"), ("plate", "temperature")):
            said = self.export(run, self.thermal_model(mesh), "--loads", loads)
            self.assertEqual((said["faces"], said["warnings"]), (1, []))
            self.assertAlmostEqual(said["area"], 4e-4)
            self.assertLess(said["distance"]["max"], 1e-9)
            self.assertLess(abs(said["heat"]["error"]), 0.002)
            # A held face is linear between the kept times, and is not what CalculiX solves for.
            front = mesh.nodes[0.5, 0, 0] if loads == "film" else None
            self.assert_same_temperatures(run, front, mesh.nodes[0.5, 0, -THICKNESS])

    def test_tetrahedra_in_millimetres_and_celsius_with_a_step_of_ones_own(self):
        mesh = slab("C3D10", 1000, width=0.002)
        deck = self.thermal_model(mesh, 1000, 290 - 273.15).replace("*INCLUDE, INPUT=loads.inp\n", (
            "*PHYSICAL CONSTANTS, ABSOLUTE ZERO=-273.15, STEFAN BOLTZMANN=5.670374E-11\n"
            "*INCLUDE, INPUT=loads_model.inp\n*STEP, INC=1000\n*HEAT TRANSFER\n0.1, 120, 0.001, 1\n"
            "*INCLUDE, INPUT=loads.inp\n*NODE FILE\nNT\n*END STEP\n"))
        self.assertIn("it would fit with --unit mm", self.refusal("plate", deck, "--no-step"))
        self.export("plate", deck, "--no-step", "--unit", "mm")
        self.assert_same_temperatures("plate", mesh.nodes[500, 1, 0], mesh.nodes[500, 1, -8], -273.15)

    def test_an_axisymmetric_nose(self):
        def place(u, v, _):
            radius = 0.2 - THICKNESS * v
            return radius * math.sin(0.2 * u), 0.2 - radius * math.cos(0.2 * u), 0

        mesh = Mesh("CAX4", (8, 24, 1), place)
        said = self.export("sphere", self.thermal_model(mesh))
        self.assertEqual(said["faces"], 8)
        self.assertAlmostEqual(said["area"] / (math.tau * 0.04 * (1 - math.cos(0.2))), 1, delta=1e-3)
        self.assert_same_temperatures("sphere", mesh.nodes[0, 0, 0], mesh.nodes[0, THICKNESS, 0])

    def test_pressure_pushes_inwards_on_solids_and_on_either_side_of_a_shell(self):
        pressure = next(row["middle.pressure"] for row in table(self.folder / "plate/history.csv") if row["time"] == 60)
        elastic = "*MATERIAL, NAME=SKIN\n*ELASTIC\n1e9, 0\n*{} SECTION, ELSET=BODY, MATERIAL=SKIN\n{}*BOUNDARY\n"
        for kind in ("C3D8", "C3D15", "C3D4"):
            mesh = slab(kind)
            held = "".join(f"{number}, 1, 3\n" for (_, _, z), number in mesh.nodes.items() if z == -THICKNESS)
            self.export("plate", mesh.abaqus() + elastic.format("SOLID", "") + held + "*INCLUDE, INPUT=loads.inp\n",
                        "--loads", "pressure", "--time", "60")
            sinking = -self.solve()[1][mesh.nodes[0.49, 0, 0]][2]
            self.assertAlmostEqual(sinking / (pressure * THICKNESS / 1e9), 1, delta=1e-3)
        for turn in (1, -1):  # A patch of the cone's top, wound both ways, and held at its rim.
            mesh = Mesh("S4", (2, 2, 1), lambda u, v, _: on_cone(0.7 + 0.02 * u, turn * 0.02 * (v - 0.5), 0))
            middle = mesh.node((2, 2, 0))
            held = "".join(f"{number}, 1, 3\n" for number in mesh.nodes.values() if number != middle)
            deck = mesh.abaqus() + elastic.format("SHELL", "0.001\n") + held + "*INCLUDE, INPUT=loads.inp\n"
            self.export("cone", deck, "--loads", "pressure")
            self.assertLess(min(z for _, _, z in self.solve()[1].values()), -1e-9)

    def test_a_steady_shell_comes_to_the_walls_own_temperature(self):
        for turn in (1, -1):
            mesh = Mesh("S4", (1, 1, 1), lambda u, v, _: on_cone(0.7 + 0.005 * u, 0.5 + turn * 0.004 * (v - 0.5), 0))
            deck = self.thermal_model(mesh).replace("*SOLID SECTION, ELSET=BODY, MATERIAL=SKIN\n",
                                                    "*SHELL SECTION, ELSET=BODY, MATERIAL=SKIN\n0.001\n")
            self.export("cone", deck, to="faces.csv")
            (face,) = table(self.folder / "faces.csv")
            self.export("cone", deck)
            found = [value for value, in self.solve()[1].values()]
            self.assertAlmostEqual(sum(found) / len(found) / face["wall_temperature"], 1, delta=0.002)

    def test_a_whole_body_takes_the_walls_heat_on_its_outside_only(self):
        total = sum(row["heat_flux"] * row["area"] for row in table(self.folder / "cone/surface.csv"))
        errors = []
        for cells in ((12, 12, 1), (24, 24, 1)):
            mesh = Mesh("C3D8", cells, lambda u, v, w: on_cone(u, v, 0.004 * w))
            said = self.export("cone", mesh.abaqus(), "--reach", "2 cm", to="faces.csv")
            self.assertEqual(said["faces"], cells[0] * cells[1])
            faces = table(self.folder / "faces.csv")
            heat = sum(face["area"] * face["heat_transfer_coefficient"]
                       * (face["recovery_temperature"] - face["wall_temperature"]) for face in faces)
            self.assertAlmostEqual(heat / said["heat"]["mapped"], 1, delta=0.01)
            self.assertAlmostEqual(said["heat"]["whole_wall"] / total, 1, delta=0.005)
            errors.append(said["heat"]["mapped"] / said["heat"]["whole_wall"] - 1)
            self.assertAlmostEqual(said["heat"]["error"], errors[-1], delta=0.003)
            flanks = [face for face in faces if face["x"] > 0.8]
            self.assertLess(max(flanks, key=lambda face: face["pressure"])["z"], -0.25)
        self.assertLess(abs(errors[1]), min(0.005, abs(errors[0]) / 3))

    def test_what_lies_behind_the_skin_takes_nothing(self):
        for kind in ("C3D8", "S4"):
            mesh = Mesh(kind, (3, 3, 1), lambda u, v, w: on_cone(0.6 + 0.1 * u, 0.1 * v, 0.002 * w))
            skin = len(mesh.elements)
            mesh.place = lambda u, v, w: on_cone(0.62 + 0.06 * u, 0.02 + 0.06 * v, 0.008 + 0.002 * w)
            mesh.add_block()
            self.export("cone", mesh.abaqus(), to="faces.csv")
            self.assertEqual([row["element"] for row in table(self.folder / "faces.csv")], list(range(1, skin + 1)))

    def test_a_mesh_in_another_frame_is_refused_or_doubted_with_the_options_that_fit(self):
        def drawn(u, v, w):  # In inches, on its tail along z.
            x, y, z = (part / 0.0254 for part in on_cone(u, v, 0.004 * w))
            return -y, z, 1 / 0.0254 - x

        deck = Mesh("C3D8", (24, 24, 1), drawn).abaqus()
        options = self.refusal("cone", deck).split("it would fit with ")[1].split(", if that")[0].split()
        self.assertEqual(options[:3], ["--unit", "in", "--downstream=0,0,-1"])
        said = self.export("cone", deck, *options)
        self.assertEqual(said["faces"], 24 * 24)
        self.assertAlmostEqual(said["heat"]["mapped"] / said["heat"]["whole_wall"], 1, delta=0.005)

    def test_nastran_meshes_map_as_their_twins_do_and_get_whole_cards(self):
        for kind in ("C3D10", "C3D15", "C3D20", "S4"):
            mesh = Mesh(kind, (2, 2, 1), lambda u, v, w: on_cone(0.2 + 0.1 * u, 0.1 * v, 0.004 * w))
            self.export("cone", mesh.abaqus(), to="first.csv")
            self.export("cone", mesh.nastran(), mesh="model.bdf", to="second.csv")
            for first, second in zip(table(self.folder / "first.csv"), table(self.folder / "second.csv"), strict=True):
                for key in ("element", "side", "area", "heat_transfer_coefficient", "pressure"):
                    self.assertAlmostEqual(first[key] / second[key], 1, places=5)

        mesh = slab("C3D8")
        self.export("plate", mesh.abaqus(), to="faces.csv")
        self.export("plate", mesh.nastran(), "--loads", "film,pressure", mesh="model.bdf", to="loads.bdf")
        cards = {}
        for line in (self.folder / "loads.bdf").read_text().splitlines():
            if line[0] not in "$*":
                cards.setdefault(line[:8].strip("* "), []).append(fields := [])
            if line[0] != "$":
                fields += [line[k:k + 16].strip() for k in range(8, 72, 16)]

        def series(load_set, dynamic):
            (table_id,) = (card[4] for card in cards["TLOAD1"] if card[1] == load_set and card[0] in dynamic[3::2])
            (points,) = (card[8:card.index("ENDT")] for card in cards["TABLED1"] if card[0] == table_id)
            return [float(value) for value in points[1::2]]

        def held(point):
            return series(next(card[0] for card in cards["TEMPBC"] if card[3] == point), cards["DLOAD"][0])

        (surface,), (film,), (radiation,), (push,) = (cards[name] for name in ("CHBDYG", "CONV", "RADBC", "PLOAD4"))
        top = {str(number) for (_, _, z), number in mesh.nodes.items() if z == 0}
        self.assertEqual((surface[2], set(surface[8:12]), film[0], radiation[3]),
                         ("AREA4", top, surface[0], surface[0]))
        self.assertEqual(push[6:8], [surface[8], surface[10]])
        rows = table(self.folder / "faces.csv")
        for column, values in (("heat_transfer_coefficient", held(film[3])), ("recovery_temperature", held(film[4])),
                               ("environment_temperature", held(radiation[0])),
                               ("pressure", series(push[0], cards["DLOAD"][1]))):
            for row, value in zip(rows, values, strict=True):
                self.assertAlmostEqual(value / row[column], 1, places=5)

    def test_nothing_of_the_users_is_replaced(self):
        deck = slab().abaqus()
        self.assertIn("would replace it", self.refusal("plate", deck, to="model.inp"))
        (self.folder / "nodes.inp").write_text(deck)
        self.assertIn("would replace it", self.refusal("plate", "*INCLUDE, INPUT=nodes.inp\n", to="nodes.inp"))
        self.assertEqual((self.folder / "nodes.inp").read_text(), deck)
        self.assertIn("one of the run's results", self.refusal("plate", deck, to="plate/history.csv"))
        self.assertIn("finished run", self.refusal("nowhere", deck))
        self.assertIn("between 10 and 130 s", self.refusal("plate", deck, "--time", "5"))


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1] + sys.argv[3:])
