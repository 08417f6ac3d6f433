"""The JVM: how it starts, how it is stopped, and what it leaves behind."""

import contextlib
import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import polycbf

posix = pytest.mark.skipif(sys.platform != "linux", reason="it sends signals, and reads /proc")

BOUND = """
import sys, polycbf
problem = polycbf.Problem.read(sys.argv[1])
for _ in range(3):
    print(polycbf.bound(problem, time_limit=600, threads=1, progress=True).ceiling, flush=True)
"""


def python(*args, **options):
    """Starts Python with the package under test, wherever that is."""
    env = os.environ | {"PYTHONPATH": str(Path(polycbf.__file__).resolve().parents[1])}
    return subprocess.Popen(
        [sys.executable, *args],
        env=env | options.pop("env", {}),
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        **options,
    )


@contextlib.contextmanager
def working(script, problem):
    def hear_ctrl_c():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with python("-c", script, problem, preexec_fn=hear_ctrl_c, bufsize=0) as process:
        try:
            yield process
        finally:
            process.kill()


def read_until(process, words):
    heard = b""
    while not heard.endswith(words):
        letter = process.stderr.read(1)
        assert letter, heard
        heard += letter


def children(process):
    return Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] not in "ZX"
    except OSError:
        return False


@posix
def test_ctrl_c_gives_the_answer_so_far_and_a_second_ends_the_loop(root, scratch):
    # However slow the machine is, the second press counts as one.
    script = "import polycbf._engine as engine; engine._SECOND_PRESS = 1e3" + BOUND
    with working(script, root / "examples" / "double-integrator.yaml") as process:
        read_until(process, b"%, ceiling ")
        process.send_signal(signal.SIGINT)
        assert 16 / 3 <= float(process.stdout.readline()) < 9
        read_until(process, b"no ceiling yet")
        [java] = children(process)
        process.send_signal(signal.SIGINT)
        output, errors = process.communicate()
    assert not output
    assert b"KeyboardInterrupt" in errors
    assert not is_running(java)


@posix
@pytest.mark.parametrize("cue", [b"nothing proved yet", b"proved volume"])
@pytest.mark.slow
def test_ctrl_c_in_learn_gives_a_proved_set_or_raises(root, scratch, cue):
    script = """
import sys, polycbf
print(polycbf.learn(sys.argv[1], shape="planes", threads=1, progress=True).status)
"""
    with working(script, root / "examples" / "triple-integrator.yaml") as process:
        read_until(process, cue)
        process.send_signal(signal.SIGINT)
        output, errors = process.communicate()
    assert output == b"proved\n" or (cue.startswith(b"nothing") and b"KeyboardInterrupt" in errors)


@posix
def test_java_does_not_outlive_a_python_that_is_killed(root, scratch):
    with working(BOUND, root / "examples" / "double-integrator.yaml") as process:
        read_until(process, b"Bounding")
        [java] = children(process)
    for _ in range(600):
        if is_running(java):
            time.sleep(0.1)
    assert not is_running(java)


@pytest.mark.parametrize("name", ["--version", "@θ $(touch ran); 'x.json"])
def test_a_name_is_never_an_option_or_a_command(slider, tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("LC_ALL", "C")

    assert polycbf.verify(slider, output=name).status == "proved"

    assert [file.name for file in tmp_path.iterdir()] == [name]


def test_a_java_that_fails_is_no_bad_input(slider, monkeypatch, scratch):
    monkeypatch.setenv("JAVA_OPTS", "-Xmx1k")
    with pytest.raises(RuntimeError, match="heap"):
        polycbf.verify(slider)
    monkeypatch.setenv("POLYCBF_JAVA", str(scratch / "java"))
    with pytest.raises(RuntimeError, match="cannot start Java"):
        polycbf.verify(slider)


def test_the_command_keeps_its_streams_and_exit_codes(slider, tmp_path):
    file = tmp_path / "θ.json"
    slider.save(file)

    stream = python("-m", "polycbf", "filter", file, stdin=subprocess.PIPE, env={"LC_ALL": "C"})
    assert stream.communicate(b"0,0.5\n") == (b"0.5,passed\n", b"")
    wrong = python("-m", "polycbf", "learn", file, "--json")
    assert json.loads(wrong.communicate()[0]).keys() == {"status", "message"}
    assert (stream.returncode, wrong.returncode) == (0, 2)
