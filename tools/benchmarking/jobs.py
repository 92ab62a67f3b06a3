"""Whole jobs, large meshes and large walls."""
import json
import os
import statistics
import subprocess
import time
from collections.abc import Callable, Sequence
from pathlib import Path

import meshes
from runs import BINARIES, ROOT, print_table, run, write_case


def print_examples(folder: Path, peer_step: Callable[[], float]) -> None:
    def row(name: str) -> Sequence[str]:
        result = sorted((run(ROOT / f"configs/{name}.yaml", folder, ranks=2) for _ in range(3)),
                        key=lambda one: one.elapsed)[1]
        spent = [result["seconds.mesh"], result["seconds.flow"] - result["seconds.residuals"],
                 *(result[f"seconds.{part}"] for part in ("residuals", "coupling", "output"))]
        return (f"`{name}`", f"{result.elapsed:.1f} s", f"{result.elapsed / peer_step():.0f}",
                *(f"{seconds:.1f} s" for seconds in spent),
                f"{(folder / 'out/surface.cgns').stat().st_size / 1e6:.1f} MB")

    print_table("Example | Elapsed | In peer steps | Wall's mesh | Volume meshes | Solver | Coupling | Output | "
                "`surface.cgns`", map(row, ("winged_missile_cruise", "own_vehicle")))


def print_build(folder: Path) -> None:
    subprocess.run(["git", "clone", "--quiet", ROOT, folder / "clone"], check=True)
    start = time.monotonic()
    subprocess.run([folder / "clone/tools/build"], check=True, stdout=subprocess.DEVNULL,
                   env=os.environ | {"CCACHE_DISABLE": "1"})
    print(f"A fresh clone builds in {time.monotonic() - start:.0f} s.\n")


def print_memory_of_ranks(case: Path, folder: Path) -> None:
    subprocess.run([BINARIES / "aeroheat", "mesh", case, "-o", folder / "large.cgns"], check=True,
                   stdout=subprocess.DEVNULL)

    def row(ranks: int) -> Sequence[str]:
        usage = folder / f"peaks_{ranks}"
        subprocess.run(["mpirun", "--oversubscribe", "--mca", "mpi_yield_when_idle", "1", "-n", str(ranks),
                        "/usr/bin/time", "-f", "%M", "-a", "-o", usage, BINARIES / "aeroheat", "run", case, "--set",
                        f"vehicle.mesh={folder}/large.cgns", "-o", folder / "out"], check=True,
                       stdout=subprocess.DEVNULL)
        peaks = [float(word) / 1024 for word in usage.read_text().split()]
        residuals = json.loads((folder / "out/summary.json").read_text())["flow"]["residual_evaluations"]
        return (str(ranks), str(residuals), f"{statistics.median(peaks):.0f} MB", f"{max(peaks):.0f} MB",
                f"{max(peaks) / statistics.median(peaks):.2f}")

    print_table("Ranks | Residuals | Median rank | Largest rank | Ratio", map(row, (4, 8)))


def print_wall_growth(folder: Path) -> None:
    """Newtonian flow, so that only the wall has to be fine."""
    wall = "wall={layers: [{material: fused_silica, thickness: 20 mm}, {material: aluminium_2024, thickness: 2 mm}]}"

    def row(scale: float) -> Sequence[str]:
        meshes.write_hexahedra(folder / "wall.msh", scale, layers=2, is_binary=True)
        results = [run(write_case(folder / "wall.msh"), folder, wall, "flow.model=newtonian", "flight.duration=1000",
                       "output.interval=200", ranks=ranks) for ranks in (1, 2)]
        return (f"{results[0]['mesh.wall_nodes']:,.0f}", f"{results[0]['wall.time_steps']:.0f}",
                *(f"{result['seconds.coupling']:.1f} s" for result in results))

    print_table("Wall nodes | Steps | Coupling on 1 rank | On 2", map(row, (3.6, 11.5)))


def print_huge_mesh(folder: Path) -> None:
    meshes.write_hexahedra(folder / "huge.msh", 5.2, is_binary=True)
    result = run(write_case(folder / "huge.msh"), folder, ranks=2)
    print_table("Hexahedra | Reading | Residuals | Solver | Elapsed | Larger of 2 ranks | Nose heat flux", [(
        f"{result['mesh.cells']:,.0f}", f"{result['seconds.mesh']:.0f} s",
        f"{result['flow.residual_evaluations']:.0f}", f"{result['seconds.residuals']:.0f} s", f"{result.elapsed:.0f} s",
        f"{result.kilobytes / 2**20:.1f} GB", f"{result['stagnation.heat_flux']:,.0f}")])
