from typing import Any

import numpy as np
from numpy.typing import NDArray

version: str


class InputError(ValueError):
    ...


class RunError(RuntimeError):
    ...


def run(request: dict[str, Any]) -> tuple[str, str, str, str, NDArray[np.float64], str, NDArray[np.float64]]:
    ...


def study(request: dict[str, Any]) -> None:
    ...


def calculate(what: str, query: dict[str, str]) -> str:
    ...


def end_session() -> None:
    ...
