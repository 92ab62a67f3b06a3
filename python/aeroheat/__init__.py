"""Aerodynamic heating and wall temperatures along a flight. All values are in SI, with angles in degrees.

    result = aeroheat.run("case.yaml", set={"flight.mach": 6})
    result.summary["peak"]["wall_temperature"], result.surface["heat_flux"], result.history["time"]
"""
import atexit

from . import _native
from ._gas import Atmosphere, Gas, Shock, air, atmosphere, normal_shock
from ._native import InputError, RunError
from ._runs import Result, Study, load, run, size, study

__all__ = ["Atmosphere", "Gas", "InputError", "Result", "RunError", "Shock", "Study", "air", "atmosphere", "load",
           "normal_shock", "run", "size", "study"]
__version__: str = _native.version

InputError.__doc__ = "The case, or a file that it names, is faulty. The message gives the cause and the remedy."
RunError.__doc__ = "Valid input could not be computed, or its results could not be written."
InputError.__module__ = RunError.__module__ = __name__

atexit.register(_native.end_session)
