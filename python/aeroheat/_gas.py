"""The gas and the atmosphere, as `aeroheat calc` gives them.

Arguments are numbers in SI, strings with units, or arrays of either, which are broadcast together. Each result has that
shape, and is a NumPy scalar if all are single.
"""
from __future__ import annotations

import json
from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native

Values = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Gas:
    density: Values
    enthalpy: Values
    """From 0 K."""
    specific_heat: Values
    sound_speed: Values
    viscosity: Values
    conductivity: Values
    """With reactions, like the specific heat."""
    prandtl: Values
    mole_fractions: dict[str, Values]


@dataclass(frozen=True, eq=False)
class Shock:
    """The state behind it."""

    pressure: Values
    temperature: Values
    density_ratio: Values
    velocity: Values
    pitot_pressure: Values
    mole_fractions: dict[str, Values]


@dataclass(frozen=True, eq=False)
class Atmosphere:
    pressure: Values
    temperature: Values
    density: Values


def air(pressure: ArrayLike, temperature: ArrayLike, planet: str = "earth") -> Gas:
    """The planet's gas in chemical equilibrium, from 40 to 15,000 K. Raises InputError beyond the model's range."""
    return Gas(**_calculate("air", Gas, planet, pressure=pressure, temperature=temperature))


def normal_shock(pressure: ArrayLike, temperature: ArrayLike, velocity: ArrayLike, planet: str = "earth") -> Shock:
    """Equilibrium gas behind a normal shock in a stream of this state and speed."""
    return Shock(**_calculate("shock", Shock, planet, pressure=pressure, temperature=temperature, velocity=velocity))


def atmosphere(altitude: ArrayLike, planet: str = "earth") -> Atmosphere:
    """The planet's atmosphere at a geometric altitude. The Earth's is the 1976 standard."""
    return Atmosphere(**_calculate("atmosphere", Atmosphere, planet, altitude=altitude))


def _calculate(what: str, kind: type, planet: str, **given: ArrayLike) -> dict[str, Any]:
    points = np.broadcast(*(np.asarray(values) for values in given.values()))
    try:
        answers = [json.loads(_native.calculate(what, dict(zip(given, map(str, point)), planet=planet)))
                   for point in points]
    except _native.InputError as error:
        raise _native.InputError(str(error).replace("--", "")) from None

    def gathered(records: list[Any], name: str) -> Any:
        values = [record[name] for record in records]
        if name == "mole_fractions":
            return {species: gathered(values, species) for species in (values[0] if values else ())}
        return np.array(values, dtype=float).reshape(points.shape)[()]

    return {field.name: gathered(answers, field.name) for field in fields(kind)}
