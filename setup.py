"""Has pip build the compiled module with CMake. pyproject.toml holds the rest."""
import importlib.util
import os
import re
import subprocess
import sys
import sysconfig
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent


class BuildWithCMake(build_ext):  # type: ignore[misc]
    def build_extension(self, extension: Extension) -> None:
        build = Path(os.environ.get("AEROHEAT_BUILD_DIR", ROOT / "build"))
        module = build / "python" / "aeroheat" / f"_native{sysconfig.get_config_var('EXT_SUFFIX')}"
        if not module.exists():  # Then that build, if there is one, is for another Python.
            build = Path(self.build_temp)
            module = build / "python" / "aeroheat" / module.name
            options = [f"-DPython_EXECUTABLE={sys.executable}"]
            if (pybind11 := importlib.util.find_spec("pybind11")) and pybind11.origin:
                options.append(f"-Dpybind11_ROOT={Path(pybind11.origin).parent}")
            subprocess.run(["cmake", "-S", str(ROOT), "-B", str(build), *options], check=True)
        subprocess.run(["cmake", "--build", str(build), "--target", "aeroheat_python",
                        "--parallel", str(os.cpu_count() or 1)], check=True)
        target = Path(self.get_ext_fullpath(extension.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        self.copy_file(str(module), str(target))


setup(version=re.findall(r"project\(aeroheat VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0],
      ext_modules=[Extension("aeroheat._native", [])], cmdclass={"build_ext": BuildWithCMake})
