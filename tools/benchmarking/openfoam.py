"""Runs rhoCentralFoam on a mesh from `meshes`: perfect air, Mach 6 at 30 km, with local time steps."""
import math
import os
import shutil
import subprocess
from collections.abc import Mapping
from pathlib import Path

PRESSURE = 1197.03
TEMPERATURE = 226.509
SPEED = 6 * math.sqrt(1.4 * 287.053 * TEMPERATURE)
AVERAGED_STEPS = 200


def is_installed() -> bool:
    return shutil.which("rhoCentralFoam") is not None


def entries(values: Mapping[str, object]) -> str:
    return "".join(f"{key} {{\n{entries(value)}}}\n" if isinstance(value, dict) else f"{key} {value};\n"
                   for key, value in values.items())


class Case:
    def __init__(self, folder: Path, mesh: Path, has_tetrahedra: bool, is_viscous: bool = False) -> None:
        self.folder = folder
        self.is_viscous = is_viscous
        # On tetrahedra it diverges within a few steps unless it is given shorter steps and firmer limiters.
        self.courant_number = 0.1 if has_tetrahedra else 0.3
        self.limiter = "Minmod" if has_tetrahedra else "vanLeer"
        self.gradient = "cellLimited Gauss linear 1" if has_tetrahedra else "Gauss linear"
        self.write_controls(1)
        self.write_numerics()
        self.write_air()
        self.call("gmshToFoam", str(mesh))
        for patch, kind in (("wall", "wall"), ("side", "symmetryPlane"), ("floor", "symmetryPlane")):
            self.call("foamDictionary", "constant/polyMesh/boundary", "-entry", f"entry0/{patch}/type", "-set", kind)
        self.write_field("p", "[1 -1 -2 0 0 0 0]", str(PRESSURE))
        self.write_field("T", "[0 0 0 1 0 0 0]", str(TEMPERATURE))
        self.write_field("U", "[0 1 -1 0 0 0 0]", f"({SPEED} 0 0)")

    def call(self, *command: str) -> str:
        environment = {"WM_PROJECT_DIR": "/usr/share/openfoam"} | dict(os.environ)
        return subprocess.run(command, cwd=self.folder, env=environment, check=True, text=True,
                              stdout=subprocess.PIPE).stdout

    def write(self, name: str, values: Mapping[str, object], kind: str = "dictionary") -> None:
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        header = {"version": 2, "format": "ascii", "class": kind, "object": path.name}
        path.write_text(entries({"FoamFile": header, **values}))

    def write_field(self, name: str, dimensions: str, value: str) -> None:
        is_vector = value.startswith("(")
        boundaries = {"inflow": {"type": "fixedValue", "value": f"uniform {value}"},
                      "outflow": {"type": "zeroGradient"},
                      "wall": {"type": "slip" if is_vector else "zeroGradient"},
                      '"side|floor"': {"type": "symmetryPlane"}}
        if self.is_viscous and name != "p":
            boundaries["wall"] = {"type": "fixedValue", "value": "uniform (0 0 0)" if is_vector else "uniform 300"}
        self.write(f"0/{name}",
                   {"dimensions": dimensions, "internalField": f"uniform {value}", "boundaryField": boundaries},
                   "volVectorField" if is_vector else "volScalarField")

    def write_air(self) -> None:
        model = {"type": "hePsiThermo", "specie": "specie", "mixture": "pureMixture", "equationOfState": "perfectGas",
                 "thermo": "hConst", "energy": "sensibleInternalEnergy", "transport": "const"}
        air: dict[str, object] = {
            "specie": {"molWeight": 28.9644}, "thermodynamics": {"Cp": 1004.69, "Hf": 0},
            "transport": {"mu": 0, "Pr": 1}}
        if self.is_viscous:
            model["transport"] = "sutherland"
            air["transport"] = {"As": 1.458e-6, "Ts": 110.4}
        self.write("constant/thermophysicalProperties", {"thermoType": model, "mixture": air})
        self.write("constant/turbulenceProperties", {"simulationType": "laminar"})

    def write_numerics(self) -> None:
        limiters = {f"reconstruct({name})": self.limiter + ("V" if name == "U" else "") for name in ("rho", "U", "T")}
        defaults = {"ddt": "localEuler", "grad": self.gradient, "div": "Gauss linear", "snGrad": "corrected",
                    "laplacian": "Gauss linear corrected"}
        self.write("system/fvSchemes", {"fluxScheme": "Kurganov",
                                        "interpolationSchemes": {"default": "linear", **limiters},
                                        **{f"{term}Schemes": {"default": way} for term, way in defaults.items()}})
        diffusion = {"solver": "smoothSolver", "smoother": "GaussSeidel", "tolerance": 1e-9, "relTol": 0.01}
        self.write("system/fvSolution", {"solvers": {'"rho.*"': {"solver": "diagonal"}, '"U|e"': diffusion}})

    def write_controls(self, steps: int) -> None:
        nose = {"type": "probes", "libs": "(sampling)", "fields": "(p)", "probeLocations": "((-0.0005 0.001 0.001))"}
        self.write("system/controlDict", {
            "startFrom": "startTime", "startTime": 0, "stopAt": "endTime", "endTime": steps, "deltaT": 1,
            "maxCo": self.courant_number, "rDeltaTSmoothingCoeff": 1, "writeControl": "timeStep",
            "writeInterval": steps + 1, "functions": {"nose": nose}})

    def seconds_per_step(self, steps: int) -> float:
        """CPU time, without the start."""
        self.write_controls(steps)
        times = [float(line.split()[2]) for line in self.call("rhoCentralFoam").splitlines()
                 if line.startswith("ExecutionTime")]
        return (times[-1] - times[0]) / (len(times) - 1)

    def steps_to_settle(self, steps: int) -> int:
        """After which the running mean of the nose pressure stays within 0.5% of its mean over the last quarter."""
        self.seconds_per_step(steps)
        lines = (self.folder / "postProcessing/nose/0/p").read_text().splitlines()
        pressures = [float(line.split()[1]) for line in lines if not line.startswith("#")]
        final = sum(pressures[-steps // 4:]) / len(pressures[-steps // 4:])
        return 1 + max(end for end in range(1, steps + 1)
                       if abs(sum(pressures[max(0, end - AVERAGED_STEPS):end]) / AVERAGED_STEPS / final - 1) > 0.005)
