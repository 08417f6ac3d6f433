"""Builds what the Python package holds besides Python: the Java engine, and the compiled filter.

POLYCBF_JAR may name a polycbf.jar that is built already, with its lib folder beside it.
"""

import os
import shutil
import subprocess
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import numpy
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py
from setuptools.errors import CCompilerError, ExecError, SetupError

NATIVE = Path("python/native")
C_RUNTIME = Path("core/src/main/resources/org/polycbf/internal/export/c")
NOTICES = Path("cli/src/assembly/licences")
BUILD = Path("target/wheel")


def engine() -> Path:
    if given := os.environ.get("POLYCBF_JAR"):
        return Path(given)
    maven = shutil.which("mvn")
    if maven is None:
        raise SetupError(
            "building polycbf needs a JDK, 17 or later, and Maven, and mvn is not on the PATH. "
            "A wheel that was built elsewhere needs neither."
        )
    options = ["-B", "-q", "-P!lint", "-Dmaven.test.skip=true", "-pl", "cli", "-am"]
    if subprocess.run([maven, *options, "package"], check=False).returncode != 0:
        raise SetupError("Maven could not build polycbf. It needs a JDK, 17 or later.")
    return Path("cli/target/polycbf.jar")


def libraries(jar: Path) -> list[Path]:
    """Those that the manifest names, since the folder may also hold older ones."""
    with zipfile.ZipFile(jar) as archive:
        manifest = archive.read("META-INF/MANIFEST.MF").decode().replace("\r", "")
    lines = manifest.replace("\n ", "").splitlines()
    entries = dict(line.split(": ", 1) for line in lines if line)
    return [jar.parent / name for name in entries["Class-Path"].split()]


class BuildPython(build_py):
    def run(self) -> None:
        package = Path("python" if self.editable_mode else self.build_lib, "polycbf")
        jars = package / "_jars"
        # What an earlier build left must not get into this one.
        shutil.rmtree(jars if self.editable_mode else package, ignore_errors=True)
        super().run()
        jar = engine()
        shutil.copytree(NOTICES, jars / "licences")
        for file in [jar, *libraries(jar)]:
            shutil.copyfile(file, jars / file.name)


class BuildFilter(build_ext):
    def build_extensions(self) -> None:
        # A fused multiply-add would round otherwise than the library and its test vectors.
        flags = ["-std=c11", "-O3", "-g0", "-ffp-contract=off", "-fvisibility=hidden"]
        for extension in self.extensions:
            extension.extra_compile_args = (
                ["/std:c11"] if self.compiler.compiler_type == "msvc" else flags
            )
        try:
            super().build_extensions()
        except (CCompilerError, ExecError) as cause:
            raise SetupError(
                f"building polycbf needs a C compiler and Python's headers: {cause}"
            ) from cause


BUILD.mkdir(parents=True, exist_ok=True)
setup(
    version=ElementTree.parse("pom.xml").findtext("{*}version"),
    cmdclass={"build_py": BuildPython, "build_ext": BuildFilter},
    ext_modules=[
        Extension(
            "polycbf._native",
            sorted(file.as_posix() for file in NATIVE.glob("*.c")),
            include_dirs=[str(C_RUNTIME), numpy.get_include()],
            define_macros=[("Py_LIMITED_API", "0x030A0000")],
            py_limited_api=True,
        )
    ],
    options={
        "bdist_wheel": {"py_limited_api": "cp310"},
        "build": {"build_base": str(BUILD), "force": "1"},
        "egg_info": {"egg_base": str(BUILD)},
    },
)
