"""Writes problems as YAML or JSON, and reads and writes JSON without rounding a decimal."""

import json
import math
import re
from typing import Any

_BARE = re.compile(r"-?[\w(][\w.+\-*/^()<>= ]*(?<! )")
_YAML_WORDS = ("null", "true", "false", "yes", "no", "on", "off")


class Numeral(str):
    """A number in JSON, as it was written."""

    __slots__ = ()


def parse_json(text: bytes) -> Any:
    return json.loads(text, parse_float=Numeral, parse_int=Numeral)


def as_json(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_quoted(k)}: {as_json(item)}" for k, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(as_json, value)) + "]"
    if isinstance(value, Numeral):
        return value
    if isinstance(value, str) or (isinstance(value, float) and math.isinf(value)):
        return _quoted(str(value))
    return json.dumps(value)


def as_yaml(document: dict[str, Any]) -> str:
    lines = []
    for key, value in document.items():
        if value and isinstance(value, dict):
            lines += [f"{_flow(key)}:", *(f"  {_flow(k)}: {_flow(v)}" for k, v in value.items())]
        elif value and isinstance(value, list):
            lines += [f"{_flow(key)}:", *(f"  - {_flow(item)}" for item in value)]
        else:
            lines.append(f"{_flow(key)}: {_flow(value)}")
    return "".join(line + "\n" for line in lines)


def as_lines(document: dict[str, Any]) -> tuple[str, dict[int, str]]:
    """Returns JSON with a line for each entry, and what each line holds, as in `dynamics['v']`."""
    sections: list[str] = []
    labels: list[str] = []
    for key, value in document.items():
        labels.append(key)
        if value and isinstance(value, dict):
            labels += [f"{key}[{name!r}]" for name in value]
            rows = [f"{_quoted(name)}: {as_json(item)}" for name, item in value.items()]
            text = "{\n    " + ",\n    ".join(rows) + "}"
        elif value and isinstance(value, list):
            labels += [f"{key}[{k}]" for k in range(len(value))]
            text = "[\n    " + ",\n    ".join(map(as_json, value)) + "]"
        else:
            text = as_json(value)
        sections.append(f"  {_quoted(key)}: {text}")
    return "{\n" + ",\n".join(sections) + "\n}\n", dict(enumerate(labels, 2))


def _flow(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_flow(k)}: {_flow(item)}" for k, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_flow, value)) + "]"
    if isinstance(value, str):
        bare = _BARE.fullmatch(value) and value.lower() not in _YAML_WORDS
        return value if bare else _quoted(value)
    return repr(value) if isinstance(value, float) else json.dumps(value)


def _quoted(text: str) -> str:
    """Escapes all that could not be seen, which YAML would refuse or take for a line's end."""
    return "".join(
        letter if letter.isprintable() else json.dumps(letter)[1:-1].replace("\x7f", "\\u007f")
        for letter in json.dumps(text, ensure_ascii=False)
    )
