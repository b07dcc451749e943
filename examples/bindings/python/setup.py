"""Builds llec._core with CMake, which finds or downloads the library's dependencies."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Optional

import pybind11
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.sdist import sdist

HERE = Path(__file__).resolve().parent
# A source distribution carries the library with it.
LIBRARY = HERE / "library" if (HERE / "library").is_dir() else HERE.parents[2]


def library_version() -> str:
    header = (LIBRARY / "include/llec/core/version.hpp").read_text(encoding="utf-8")
    return ".".join(re.findall(r"#define LLEC_VERSION_\w+ (\d+)", header))


def is_usable(cmake: str) -> bool:
    try:
        answer = subprocess.run([cmake, "--version"], capture_output=True, timeout=60).stdout
    except (OSError, subprocess.SubprocessError):
        return False
    version = re.search(rb"version (\d+)\.(\d+)", answer)
    return version is not None and (int(version[1]), int(version[2])) >= (3, 21)


def find_cmake() -> Optional[str]:
    """The first on the path that runs, and is new enough.

    The cmake that pip installs is a script, which cannot import its module in an isolated build.
    """
    found = (shutil.which("cmake", path=folder) for folder in os.get_exec_path())
    return next((cmake for cmake in found if cmake and is_usable(cmake)), None)


class BuildWithCMake(build_ext):
    def build_extension(self, extension: Extension) -> None:
        cmake = find_cmake()
        if not cmake:
            sys.exit("llec needs CMake 3.21 or later to build: pip install cmake")
        folder = Path(self.build_temp, "cmake").resolve()
        # An old cache would name the tools of a build environment that pip has since deleted.
        shutil.rmtree(folder, ignore_errors=True)
        target = Path(self.get_ext_fullpath(extension.name)).resolve().parent
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(os.cpu_count() or 1)
        self.spawn([
            cmake, "-S", str(HERE), "-B", str(folder), "-DCMAKE_BUILD_TYPE=Release",
            f"-DPython_EXECUTABLE={sys.executable}", f"-Dpybind11_DIR={pybind11.get_cmake_dir()}",
            *shlex.split(os.environ.get("CMAKE_ARGS", "")),
        ])
        self.spawn([cmake, "--build", str(folder), "--config", "Release", "--parallel", jobs])
        self.spawn([
            cmake, "--install", str(folder), "--config", "Release", "--prefix", str(target),
            "--strip",
        ])


class SourceWithLibrary(sdist):
    def make_release_tree(self, base_dir: str, files: list[str]) -> None:
        super().make_release_tree(base_dir, files)
        copy = Path(base_dir, "library")
        examples = ("examples/bindings/compiled", "examples/common/files", "examples/shrink")
        for folder in ("cmake", "include", *examples):
            shutil.copytree(LIBRARY / folder, copy / folder, dirs_exist_ok=True)
        shutil.copy(LIBRARY / "CMakeLists.txt", copy)


setup(
    version=library_version(),
    ext_modules=[Extension("llec._core", sources=[])],
    cmdclass={"build_ext": BuildWithCMake, "sdist": SourceWithLibrary},
    setup_requires=[] if find_cmake() else ["cmake>=3.21"],
)
