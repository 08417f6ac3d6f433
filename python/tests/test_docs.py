"""Runs the manual's Python samples, page by page."""

import re
import shutil

import pytest
from bags import drive
from matplotlib import pyplot

SAMPLE = re.compile(r"^```python\n(.*?)^```$", re.DOTALL | re.MULTILINE)


@pytest.mark.slow
@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "docs/python-filter.md"])
def test_the_samples_run(root, tmp_path, monkeypatch, page):
    file = root / page
    text = file.read_text(encoding="utf-8") if file.exists() else ""
    shutil.copytree(root / "examples", tmp_path / "examples")
    drive(2).save(tmp_path / "drive")
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "__main__"}
    for sample in SAMPLE.finditer(text):
        # Blank lines in front make a traceback name the page's own line.
        source = "\n" * text.count("\n", 0, sample.start(1)) + sample[1]
        exec(compile(source, str(file), "exec"), names)  # noqa: S102
    pyplot.close("all")
