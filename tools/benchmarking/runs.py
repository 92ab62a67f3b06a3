"""Runs the program, and prints tables."""
import json
import subprocess
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
BINARIES = ROOT / "build/bin"


@dataclass
class Run:
    summary: dict[str, Any]
    elapsed: float
    cpu_seconds: float
    kilobytes: float  # The largest rank's peak.

    def __getitem__(self, path: str) -> float:
        value: Any = self.summary
        for key in path.split("."):
            value = value[key]
        return float(value)


def run(case: Path, folder: Path, *overrides: str, ranks: int = 1, command: str = "run") -> Run:
    launcher = ["mpirun", "--oversubscribe", "-n", str(ranks)] if ranks > 1 else []
    settings = [word for override in overrides for word in ("--set", override)]
    # A child of this process would report this one's peak of memory, if that is higher than its own.
    timer = ["/usr/bin/time", "-f", "%e %U %S %M", "-o", f"{folder}/usage"]
    subprocess.run([*timer, *launcher, f"{BINARIES}/aeroheat", command, str(case), "-o", f"{folder}/out", *settings],
                   check=True, stdout=subprocess.DEVNULL)
    elapsed, user, system, kilobytes = map(float, (folder / "usage").read_text().split())
    return Run(json.loads((folder / "out/summary.json").read_text()), elapsed, user + system, kilobytes)


def write_case(mesh: Path) -> Path:
    boundaries = {"wall": ["wall"], "farfield": ["inflow", "outflow"], "symmetry": ["side", "floor"]}
    case = {"vehicle": {"mesh": mesh.name, "boundaries": boundaries}, "flight": {"mach": 6, "altitude": 30000},
            "gas": "perfect", "wall": {"model": "isothermal", "temperature": 300}}
    mesh.with_suffix(".yaml").write_text(json.dumps(case))
    return mesh.with_suffix(".yaml")


def run_on_one_and_two(case: Path, folder: Path, repeats: int) -> tuple[Run, Run]:
    """The pair with the median gain: other work on the host slows one core or the other from moment to moment."""
    pairs = [(run(case, folder), run(case, folder, ranks=2)) for _ in range(repeats)]
    return sorted(pairs, key=lambda pair: pair[0].elapsed / pair[1].elapsed)[repeats // 2]


def print_table(heads: str, rows: Iterable[Sequence[str]]) -> None:
    print(f"| {heads} |\n{'|---' * (heads.count('|') + 1)}|")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)
    print()
