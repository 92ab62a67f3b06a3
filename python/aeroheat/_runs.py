"""Runs, sizings and studies."""
from __future__ import annotations

import csv
import io
import json
import os
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Union

import numpy as np
from numpy.typing import NDArray

from . import _native

Place = Union[str, "os.PathLike[str]"]
Case = Union[Mapping[str, Any], Place]
Columns = dict[str, NDArray[np.float64]]


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """What a run gave, under the names that its files use. An empty cell is NaN."""

    summary: dict[str, Any]
    """summary.json."""
    surface: Columns
    """The columns of surface.csv: the last time, at each solved wall node."""
    history: Columns
    """The columns of history.csv."""
    times: NDArray[np.float64]
    """Of the fields: up to 101 of the history's."""
    fields: Columns
    """Each wall field as an array of times by solved nodes. Of a run that was loaded, only the last time."""
    verdict: str = ""
    """Whether the wall holds, in words. Empty for a run that was loaded."""

    @property
    def warnings(self) -> list[str]:
        """Where the run left the range of its models. Read them before sizing hardware."""
        return list(self.summary["warnings"])

    def __repr__(self) -> str:
        peak = self.summary["peak"]
        return (f"<aeroheat.Result {self.summary['name']!r}: peaks of {peak['wall_temperature']:.1f} K and "
                f"{peak['heat_flux']:.4g} W/m2, {len(self.warnings)} warnings>")


@dataclass(frozen=True, eq=False, repr=False)
class Study:
    """What a study gave. `pandas.DataFrame(study.table)` makes a frame of it."""

    summary: dict[str, Any]
    """study.json."""
    table: dict[str, NDArray[Any]]
    """The columns of study.csv: of numbers, with NaN where a run failed, or else of strings."""

    def __repr__(self) -> str:
        return "<aeroheat.Study {name!r}: {runs} runs, {failed} failed>".format_map(self.summary)


def run(case: Case, set: Mapping[str, Any] | None = None, output: Place | None = None, *, resume: bool = False,
        quiet: bool = True) -> Result:
    """Solves the flow, then the heating and the wall along the flight.

    `case` is the path of a case file, or a dict of its keys, whose own paths start from the working folder. `set`
    overrides keys by their paths, as in {"flight.mach": 6}; None removes one. With no `output` folder no file is
    written, but for a `flow.database`. Raises InputError or RunError.
    """
    return _result(_request(case, set, output, resume, quiet))


def size(case: Case, set: Mapping[str, Any] | None = None, output: Place | None = None, *, resume: bool = False,
         quiet: bool = True) -> Result:
    """As `run`, with the thinnest layers that meet the wall's `sizing`; they are in summary["sizing"]."""
    return _result(_request(case, set, output, resume, quiet) | {"sizes": True})


def study(case: Case, set: Mapping[str, Any] | None = None, output: Place | None = None, *, resume: bool = False,
          quiet: bool = True) -> Study:
    """Makes the runs of the case's `study`, on one core. It takes what `run` takes."""
    request = _request(case, set, output, resume, quiet)
    with tempfile.TemporaryDirectory(prefix="aeroheat-") as scratch:
        folder = Path(scratch if output is None else output)
        _native.study(request | {"output": os.fsencode(folder)})
        return Study(json.loads(_read(folder / "study.json")), _columns(_read(folder / "study.csv"), ("reason",)))


def load(folder: Place) -> Result:
    """Reads the results that a run wrote, as on a cluster."""
    summary, surface, history = (_read(Path(folder, name)) for name in ("summary.json", "surface.csv", "history.csv"))
    nodes, rows = _columns(surface), _columns(history)
    fields = {name: values[np.newaxis] for name, values in nodes.items() if name not in ("x", "y", "z")}
    return Result(json.loads(summary), nodes, rows, rows["time"][-1:], fields)


def _read(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8", errors="replace")
    except OSError as error:
        raise _native.InputError(f"{path}: {error.strerror}; name the folder of a finished run") from None


def _plain(value: Any) -> Any:
    if isinstance(value, (np.generic, np.ndarray)):
        return value.tolist()
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, range):
        return list(value)
    raise TypeError(f"a case cannot hold a {type(value).__name__}")


def _yaml(value: Any, indent: int | None = None) -> str:
    """JSON is YAML too."""
    try:
        return json.dumps(value, default=_plain, ensure_ascii=False, indent=indent)
    except (TypeError, ValueError) as error:
        raise _native.InputError(f"{error}; give numbers, strings, lists and dicts") from None


def _request(case: Case, overrides: Mapping[str, Any] | None, output: Place | None, resume: bool,
             quiet: bool) -> dict[str, Any]:
    if resume and output is None:
        raise _native.InputError("there is nothing to resume without an output folder; name one")
    if output is not None and not os.fspath(output):
        raise _native.InputError("the output folder's name is empty; give '.' for the working folder, or None")
    return {"text": _yaml(case, indent=1) if isinstance(case, Mapping) else "",
            "file": "case" if isinstance(case, Mapping) else os.fsencode(case),
            "overrides": [f"{key}={_yaml(value)}" for key, value in (overrides or {}).items()],
            "output": "" if output is None else os.fsencode(output),
            "sizes": False, "resume": bool(resume), "quiet": bool(quiet)}


def _result(request: dict[str, Any]) -> Result:
    summary, surface, history, verdict, times, names, values = _native.run(request)
    fields = dict(zip(names.split(), values.reshape(len(names.split()), len(times), -1)))
    return Result(json.loads(summary), _columns(surface), _columns(history), times, fields, verdict)


def _unguarded(cell: str) -> str:
    """Without the mark that keeps a spreadsheet from running it."""
    return cell[1:] if cell.startswith("'") and cell[1:].lstrip().startswith(tuple("=+-@")) else cell


def _columns(text: str, words: tuple[str, ...] = ()) -> dict[str, NDArray[Any]]:
    columns: dict[str, NDArray[Any]] = {}
    for name, *cells in zip(*csv.reader(io.StringIO(text, newline=""))):
        try:
            values = np.array(cells if name in words else [float(cell or "nan") for cell in cells])
        except ValueError:
            values = np.array([_unguarded(cell) for cell in cells])
        columns[_unguarded(name)] = values
    return columns
