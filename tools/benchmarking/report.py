"""Measures aeroheat beside rhoCentralFoam, and prints the tables of docs/performance.md."""
import argparse
import json
import math
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

import jobs
import meshes
import openfoam
from runs import BINARIES, ROOT, Run, print_table, run, run_on_one_and_two, write_case

# Of rhoCentralFoam on the hexahedra, by --settle. The tetrahedra are taken to need as many, though their steps are a
# third as long.
STEPS_TO_SETTLE = 1743
SHAPES = ("hexahedra", "tetrahedra")

# Assumed for the estimate: a message's latency [s] and a rank's bandwidth [B/s] on a cluster's network.
LATENCY = 5e-6
BANDWIDTH = 1e9
EXCHANGES = 9  # In an implicit step on a large mesh: states, gradients, and one between each two of the eight sweeps.
HALO_BYTES = 32 + 96 + 7 * 32

Kernels = dict[str, dict[str, float]]


def time_kernels(case: Path, pattern: str) -> Kernels:
    command = [f"{BINARIES}/aeroheat_kernels", str(case), "--benchmark_format=json", f"--benchmark_filter={pattern}"]
    results = json.loads(subprocess.check_output(command))["benchmarks"]
    return {result["name"].removesuffix("/iterations:1"): result for result in results}


def nanoseconds(kernel: dict[str, float]) -> float:
    return kernel["cpu_time"] / kernel["items"]


def compare_solutions(folder: Path, shape: str, peer_seconds: float) -> Iterable[Sequence[str]]:
    for gas, scheme in (("perfect", "auto"), ("equilibrium", "auto"), ("perfect", "rk4")):
        if (shape, scheme) == ("tetrahedra", "rk4"):
            continue
        result = run(folder / f"{shape}.yaml", folder, f"gas={gas}", f"flow.scheme={scheme}")
        yield (f"{result['mesh.cells']:,.0f} {shape}", gas, f"`{scheme}`",
               f"{result['flow.residual_evaluations']:,.0f}", f"{result.cpu_seconds:.1f} s",
               f"{peer_seconds / result.cpu_seconds:.1f}", f"{result['forces.drag_coefficient']:.5f}",
               f"{result['stagnation.heat_flux']:,.0f}")


def compare_steps(folder: Path, shape: str, peer_step: float) -> Sequence[str]:
    kernels = time_kernels(folder / f"{shape}.yaml", "rk4|implicit")
    stage = nanoseconds(kernels["rk4_stage"])
    peer = 1e9 * peer_step / kernels["implicit_step"]["items"]
    return (shape, f"{peer:,.0f} ns", f"{stage:.0f} ns", f"{peer / stage:.1f}",
            f"{nanoseconds(kernels['implicit_step']):.0f} ns")


def print_bandwidths(kernels: Kernels) -> None:
    limit = kernels["triad"]["bytes"] / kernels["triad"]["cpu_time"]
    names = {"gradients": "Gradients", "fluxes": "Limiters and fluxes", "rk4_stage": "A whole Runge-Kutta stage"}
    print_table(f"Kernel | Time a cell | Bytes a cell | Share of the triad's {limit:.1f} GB/s", (
        (title, f"{nanoseconds(kernels[name]):.0f} ns", f"{kernels[name]['bytes'] / kernels[name]['items']:.0f}",
         f"{kernels[name]['bytes'] / kernels[name]['cpu_time'] / limit:.0%}") for name, title in names.items()))


def print_growth(folder: Path) -> Run:
    pairs = [run_on_one_and_two(folder / f"{name}.yaml", folder, repeats)
             for name, repeats in (("hexahedra", 9), ("large", 3))]
    print_table("Hexahedra | CPU time | Memory a cell | Residuals on 1 rank, on 2 | Flow on 2 ranks | "
                "Whole run on 2 ranks | Largest of 2 ranks", (
                    (f"{one['mesh.cells']:,.0f}", f"{one.cpu_seconds:.1f} s",
                     f"{one.kilobytes / one['mesh.cells']:.2f} kB",
                     f"{one['flow.residual_evaluations']:.0f}, {two['flow.residual_evaluations']:.0f}",
                     f"{one['seconds.flow'] / two['seconds.flow']:.2f} times faster",
                     f"{one.elapsed / two.elapsed:.2f} times faster",
                     f"{two.kilobytes / two['mesh.cells']:.2f} kB") for one, two in pairs))
    return pairs[-1][0]


def estimate_scaling(kernels: Kernels, large: Run, cells: int, ranks: int = 1000) -> Sequence[str]:
    halos = kernels[f"halos/{cells}"]
    work = cells * large["seconds.residuals"] / large["flow.residual_evaluations"] / large["mesh.cells"]
    talk = EXCHANGES * halos["partners"] * LATENCY + HALO_BYTES * halos["halo_cells"] / BANDWIDTH
    shared = (large["seconds.total"] - large["seconds.residuals"] - large["seconds.output"]) / large["mesh.cells"]
    serial = (1e-9 * nanoseconds(halos), large["seconds.output"] / large["mesh.cells"])
    return (f"{cells * ranks / 1e6:.0f} million", f"{cells:,}", f"{halos['halo_cells']:,.0f}",
            f"{EXCHANGES * halos['partners']:.0f}", f"{1e3 * (work + talk):.1f} ms", f"{work / (work + talk):.0%}",
            f"{shared * cells:.2f} s", *(f"{part * cells * ranks:.0f} s" for part in serial))


def time_cruise(folder: Path, resolution: str) -> Sequence[str]:
    result = run(ROOT / "configs/ramc2_cruise.yaml", folder, f"vehicle.resolution={resolution}", ranks=2)
    names, first_row = (line.split(",") for line in (folder / "out/history.csv").read_text().splitlines()[:2])
    fluxes = [f"{float(first_row[names.index(f'{probe}.heat_flux')]):,.0f}" for probe in ("nose", "belly", "top")]
    return (f"`{resolution}`", f"{result['mesh.cells']:,.0f}", f"{result['mesh.wall_nodes']:,.0f}",
            f"{result['seconds.total']:.1f} s", f"{2e4 * result['seconds.coupling'] / result['mesh.wall_nodes']:.1f} s",
            f"{result.kilobytes / 1024:.0f} MB", *fluxes, f"{result['peak.wall_temperature']:.1f} K")


def time_climb(folder: Path, ranks: int) -> Sequence[str]:
    flight = ("flight={trajectory: [{time: 0, mach: 3, altitude: 20 km}, "
              "{time: 1000, mach: 9, altitude: 45 km, angle_of_attack: 10}]}")
    result = run(ROOT / "configs/ramc2_cruise.yaml", folder, flight, ranks=ranks)
    return (str(ranks), f"{result['flow.solutions']:.0f}",
            *(f"{result[f'seconds.{part}']:.1f} s" for part in ("flow", "coupling", "total")))


def time_sizing(folder: Path) -> Sequence[str]:
    """The example's entry at an incidence, which makes it 3D."""
    case = folder / "shield.yaml"
    case.write_text((ROOT / "configs/capsule_shield.yaml").read_text().replace("{time:", "{angle_of_attack: 4, time:"))
    result = run(case, folder, "vehicle.resolution=fine", "flow.model=newtonian", ranks=2, command="size")
    return (f"{result['mesh.wall_nodes']:,.0f}", f"{result['sizing.passes']:.0f}", f"{result['seconds.total']:.1f} s",
            f"{2000 * result['seconds.total'] / result['mesh.wall_nodes']:.1f} s")


def time_viscous(folder: Path) -> None:
    mesh = folder / "crowded.msh"
    meshes.write_hexahedra(mesh, crowding=4)
    crowded = write_case(mesh)
    step = math.nan
    if openfoam.is_installed():
        step = openfoam.Case(folder / "crowded", mesh, has_tetrahedra=False, is_viscous=True).seconds_per_step(30)
    steady = ("wall={model: isothermal}", "heating.regime=laminar", "gas=perfect", "flow.model=navier_stokes")
    cruise = ROOT / "configs/ramc2_cruise.yaml"

    def row(title: str, case: Path, flight: str, ranks: int = 1) -> Sequence[str]:
        result = run(case, folder, *steady, f"flight={{{flight}}}", ranks=ranks)
        cells, steps = (result.summary["flow"]["viscous"][0][key] for key in ("cells", "iterations"))
        return (title, str(ranks), f"{cells:,}", str(steps), f"{result['seconds.total']:.1f} s",
                f"{result.cpu_seconds / step:,.0f}", f"{result.kilobytes / 1024:,.0f} MB")

    print(f"A viscous step of rhoCentralFoam on the crowded hexahedra takes {step:.3f} s.\n")
    heads = "Case | Ranks | Cells | Steps | Time | CPU time, in such steps | Largest rank"
    print_table(heads, (row(*case) for case in (
        ("The crowded hexahedra", crowded, "mach: 6, altitude: 30 km", 1),
        ("RAM-C II at 6°", cruise, "mach: 5, altitude: 60 km, angle_of_attack: 6", 1),
        ("RAM-C II, axisymmetric", cruise, "mach: 5, altitude: 60 km", 1),
        ("The winged missile", ROOT / "configs/winged_missile_cruise.yaml",
         "mach: 6, altitude: 35 km, angle_of_attack: 6", 2))))


def time_flights(folder: Path) -> None:
    print_table("Resolution | Cells | Wall nodes | Time | Coupling for 20,000 nodes | Largest rank | Nose | Belly | "
                "Top | Peak wall temperature",
                (time_cruise(folder, resolution) for resolution in ("coarse", "medium", "fine")))
    print_table("Ranks | Anchors | Flow | Coupling | Time", (time_climb(folder, ranks) for ranks in (1, 2)))


def time_ablation(folder: Path) -> None:
    print(subprocess.check_output([f"{BINARIES}/aeroheat_columns"], text=True))
    print_table("Wall nodes | Passes | Time | For 2,000 nodes", [time_sizing(folder)])


def peer_on(folder: Path, shape: str) -> openfoam.Case:
    return openfoam.Case(Path(tempfile.mkdtemp(dir=folder)) / shape, folder / f"{shape}.msh", shape == "tetrahedra")


def peer_step(folder: Path, shape: str = "hexahedra") -> float:
    return peer_on(folder, shape).seconds_per_step(50) if openfoam.is_installed() else math.nan


def compare_with_peer(folder: Path, settle: bool) -> None:
    meshes.write_tetrahedra(folder / "tetrahedra.msh")
    write_case(folder / "tetrahedra.msh")
    steps_to_settle = STEPS_TO_SETTLE
    if settle and openfoam.is_installed():
        steps_to_settle = peer_on(folder, "hexahedra").steps_to_settle(2200)
    steps = {shape: peer_step(folder, shape) for shape in SHAPES}
    print(f"rhoCentralFoam settles in {steps_to_settle:,} steps.\n")
    print_table("Mesh | Gas | Scheme | Residuals | CPU time | Times sooner | Drag coefficient | Nose heat flux",
                (row for shape in SHAPES
                 for row in compare_solutions(folder, shape, steps_to_settle * steps[shape])))
    print_table("Mesh | rhoCentralFoam step | Runge-Kutta stage | Times cheaper | Implicit step",
                (compare_steps(folder, shape, step) for shape, step in steps.items()))


def time_growth(folder: Path) -> None:
    meshes.write_hexahedra(folder / "large.msh", 2.16)
    case = write_case(folder / "large.msh")
    kernels = time_kernels(case, "gradients|fluxes|rk4|triad|halos")
    print_bandwidths(kernels)
    large = print_growth(folder)
    jobs.print_memory_of_ranks(case, folder)
    jobs.print_wall_growth(folder)
    print_table("Cells | A rank | Largest halo | Messages a step | Step | Efficiency of steps | Shared set-up | "
                "Partitioning | Output", (estimate_scaling(kernels, large, cells) for cells in (8000, 32000)))


def main() -> None:
    parts: dict[str, Callable[[Path], object]] = {
        "jobs": lambda folder: jobs.print_examples(folder, lambda: peer_step(folder)),
        "build": jobs.print_build,
        "flights": time_flights,
        "viscous": time_viscous,
        "ablation": time_ablation,
        "peer": lambda folder: compare_with_peer(folder, options.settle),
        "growth": time_growth,
        "skin": lambda _: subprocess.run([sys.executable, "-B", ROOT / "tools/assemblies/skin_speed.py",
                                          BINARIES / "aeroheat"], check=True),
        "huge": jobs.print_huge_mesh}
    parser = argparse.ArgumentParser(prog="tools/benchmark", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART",
                        help=f"of {', '.join(parts)}; by default all but huge, which needs 11 GB")
    parser.add_argument("--settle", action="store_true", help="count rhoCentralFoam's steps anew, in 4 more minutes")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(parts):
        parser.error(f"there is no part '{unknown.pop()}'; choose from {', '.join(parts)}")
    if not openfoam.is_installed():
        print("rhoCentralFoam is not installed, so its columns hold nan.\n")
    with tempfile.TemporaryDirectory() as scratch:
        meshes.write_hexahedra(Path(scratch) / "hexahedra.msh")
        write_case(Path(scratch) / "hexahedra.msh")
        for part in options.parts or list(parts)[:-1]:
            parts[part](Path(scratch))


if __name__ == "__main__":
    main()
