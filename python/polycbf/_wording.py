"""Makes the commands' messages speak of the functions' keywords, and not of flags."""

import re

_SWITCHES = "allow-unproved|save-disturbances|unfiltered|varying-inputs|whole"
_VALUED = (
    "at|axes|barrier|body|ceiling|column|delay|disturbance|facets|fit|from|gap|margin|method|name|"
    "noise|nominal|package|period|pieces|plot|radius|samples|seed|set|shape|smt|start|threads|time|"
    "time-limit|to|vary"
)

# A flag is a word of its own, and not a part of a path or of an expression.
_FLAG = re.compile(rf"(?<![^\s(])--({_SWITCHES}|{_VALUED})(?![\w/-]|\.\w)(:| must\b)?")

_PHRASES = (
    (r"\nSee 'polycbf \w+ --help'\.$", ""),
    (r"^Invalid value for option '(--[a-z-]+)':", r"\1:"),
    (r"^the result: (?=the result )", ""),
    (
        r"polycbf verify PROBLEM --barrier RESULT( -o RESULT)?",
        "polycbf.verify(problem, barrier=result)",
    ),
    (r"(?<=\s)--column ('?)([^\s=']+)=([A-Z]+(?:\*[\w.]*\w)?)\1", r'column={"\2": "\3"}'),
    (r"(?<=\s)--(shape|method|to) (any|planes|ellipsoid|paper|java)\b", r'\1="\2"'),
    (r"(?<=\s)--(pieces|facets) (\d+)", r"\1=\2"),
)


def for_python(text: str) -> str:
    """Turns `--shape any` into `shape="any"`, and so on."""
    for pattern, phrase in _PHRASES:
        text = re.sub(pattern, phrase, text)
    text = re.sub(r"(?<=one of )\[([A-Z, ]+)] \(case-insensitive\)", _choices, text)
    return _FLAG.sub(_keyword, text)


def _choices(listed: re.Match[str]) -> str:
    return "".join(f"'{choice}', " for choice in listed[1].lower().split(", ")).rstrip()


def _keyword(flag: re.Match[str]) -> str:
    name = "from_" if flag[1] == "from" else flag[1].replace("-", "_")
    return name + (flag[2] or ("=True" if flag[1] in _SWITCHES.split("|") else "="))
