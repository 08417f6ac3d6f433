"""Runs polycbf, and times it: as a whole command, or warm."""

import functools
import importlib
import json
import os
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryFile
from typing import Any, Literal

RESULTS = Path("target/bench")

# Proved, no, and undecided.
ANSWERS = (0, 1, 3)

CEILING_SECONDS = 60

# What an example needs beyond its file.
OPTIONS = {"circling-car": ("--pieces", "8")}


@dataclass(frozen=True)
class Run:
    summary: dict[str, Any]
    seconds: float
    cpu_seconds: float
    megabytes: int

    @property
    def volume(self) -> float:
        """The proved volume."""
        return float(self.summary["volume"]) if self.summary["status"] == "proved" else 0.0


@functools.cache
def _build() -> None:
    """The launcher builds if it must, which is not to be timed."""
    RESULTS.mkdir(parents=True, exist_ok=True)
    subprocess.run(["./polycbf", "--version"], check=True, stdout=subprocess.DEVNULL)


def run(*arguments: str | Path) -> Run:
    _build()
    started = time.perf_counter()
    command = ["./polycbf", *map(str, arguments), "--json"]
    heap = {"JAVA_OPTS": f"-Xmx2g {os.environ.get('JAVA_OPTS', '')}"}
    with TemporaryFile("w+") as out, TemporaryFile("w+") as errors:
        process = subprocess.Popen(command, stdout=out, stderr=errors, env=os.environ | heap)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        process.returncode = os.waitstatus_to_exitcode(status)
        out.seek(0)
        errors.seek(0)
        if process.returncode not in ANSWERS:
            raise SystemExit(f"bench/compare: {' '.join(command)} failed:\n{errors.read()}")
        cpu_seconds = usage.ru_utime + usage.ru_stime
        return Run(json.load(out), seconds, cpu_seconds, usage.ru_maxrss // 1024)


def median(*arguments: str | Path, runs: int = 5) -> Run:
    """The middle one of several runs, by time."""
    return sorted((run(*arguments) for _ in range(runs)), key=lambda r: r.seconds)[runs // 2]


@functools.cache
def _build_benchmarks() -> None:
    options = ["-B", "-q", "-Pbench", "-Dmaven.test.skip=true", "-pl", "bench", "-am"]
    subprocess.run(["mvn", *options, "package"], check=True, stdout=sys.stderr)


def java(*arguments: str | Path) -> str:
    """Runs a class of the bench module, and returns what it prints."""
    _build_benchmarks()
    home = os.environ.get("JAVA_HOME")
    program = Path(home, "bin/java") if home else "java"
    classes = "bench/target/bench.jar:bench/target/lib/*"
    return subprocess.check_output([program, "-cp", classes, *arguments], text=True)


@functools.cache
def _install_package() -> None:
    _build()
    subprocess.run(
        [sys.executable, "-m", "pip", "install", "-q", "--disable-pip-version-check", "."],
        env=os.environ | {"POLYCBF_JAR": "target/launcher/app/polycbf.jar"},
        check=True,
        stdout=sys.stderr,
    )
    importlib.invalidate_caches()


@functools.cache
def python_filter(name: str) -> Any:
    """The compiled filter of a bundled example, from the package as this checkout builds it."""
    _install_package()
    return importlib.import_module("polycbf").load(result(name)).filter()


def warm(job: Literal["learn", "verify"], file: Path) -> float:
    """The seconds that a job takes in a JVM that has done it before."""
    return float(java("-XX:+UseParallelGC", "org.polycbf.bench.Warm", job, file))


def example(name: str) -> Path:
    return Path("examples", f"{name}.yaml")


def learn(name: str, runs: int = 5) -> Run:
    """Learns a bundled example afresh."""
    return median("learn", example(name), *OPTIONS.get(name, ()), "-o", _saved(name), runs=runs)


def ceiling(name: str) -> Run:
    """Bounds every safe set of a bundled example."""
    return run("bound", example(name), "--time-limit", str(CEILING_SECONDS))


def result(name: str) -> Path:
    """The result file of a bundled example, learned now if no earlier run left one."""
    if not _saved(name).exists():
        learn(name, runs=1)
    return _saved(name)


def _saved(name: str) -> Path:
    return RESULTS / f"{name}.result.json"
