"""Draws the layers of `plot`'s picture on Matplotlib's axes, in the states' own units."""

import base64
import io
import math
import textwrap
from typing import TYPE_CHECKING, Any

import numpy as np

from polycbf._extras import require

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_PURPOSE = "Drawing on Matplotlib's axes"

# Matplotlib's points in one unit of the PNG's layout.
_POINTS = 0.65

# From Java's kinds of segment to Matplotlib's: move, line and close.
_CODES = {0: 1, 1: 2, 4: 79}

# Matplotlib's own artists start at 1, so whatever the user adds lies on top.
_BELOW = 0.5

_TITLE_SIZE = 9


def check() -> None:
    """Fails before any long work if Matplotlib is missing."""
    require("matplotlib", _PURPOSE)


def draw(figure: dict[str, Any], ax: "Axes | None") -> "Axes":
    """Draws what Java's `Figure.json` describes. With no axes, it makes a new figure."""
    if ax is None:
        pyplot = require("matplotlib.pyplot", _PURPOSE)
        ax = pyplot.figure(figsize=(8.5, 5.5), layout="constrained").add_subplot()
    ax.set_facecolor(figure["background"])
    layers = figure["layers"]
    for k, layer in enumerate([*layers, *figure["legend"]]):
        depth = _BELOW + 0.1 * (layer["kind"] == "darts") + 0.01 * k / len(layers)
        label = _literal(layer.get("label", "_" + layer["kind"]))
        _PAINTERS[layer["kind"]](ax, layer | {"figure": figure}, {"zorder": depth, "label": label})
    ax.set_xlim(figure["across"]["limits"])
    ax.set_ylim(figure["up"]["limits"])
    ax.set_xlabel(_literal(figure["across"]["label"]))
    ax.set_ylabel(_literal(figure["up"]["label"]))
    if figure["to_scale"]:
        ax.set_aspect("equal")
    _caption(ax, figure["title"], figure["notes"])
    if figure["legend"]:
        _legend(ax)
    return ax


def _legend(ax: "Axes") -> None:
    """A legend beside the axes hides nothing, but is cut off unless the figure makes room."""
    if ax.figure.figure.get_layout_engine():
        ax.legend(fontsize="small", loc="upper left", bbox_to_anchor=(1.01, 1), borderaxespad=0)
    else:
        ax.legend(fontsize="x-small", loc="best", framealpha=0.7)


def _caption(ax: "Axes", title: str, notes: list[str]) -> None:
    """The notes are part of the title, so that a user's own title replaces them too."""
    points = ax.bbox.width * 72 / ax.figure.dpi
    lines = textwrap.wrap(" ".join(notes), max(30, int(1.6 * points / _TITLE_SIZE)))
    ax.set_title(_literal("\n".join([title, *lines])), fontsize=_TITLE_SIZE)


def _literal(text: str) -> str:
    return text.replace("$", r"\$")


def _path(segments: list[list[float]]) -> Any:
    table = np.array(segments, dtype=float).reshape(-1, 3)
    codes = [_CODES[int(kind)] for kind in table[:, 0]]
    return require("matplotlib.path", _PURPOSE).Path(table[:, 1:], codes or None)


def _patch(ax: "Axes", layer: dict[str, Any], **looks: Any) -> None:
    if layer["path"]:
        patches = require("matplotlib.patches", _PURPOSE)
        ax.add_patch(patches.PathPatch(_path(layer["path"]), **looks))


def _pen(pen: dict[str, Any]) -> dict[str, Any]:
    dashes = [length / pen["width"] for length in pen["dashes"]]
    return {"linewidth": _POINTS * pen["width"], "linestyle": (0, dashes) if dashes else "-"}


def _marker(layer: dict[str, Any]) -> dict[str, Any]:
    mark = _path(layer["mark"])
    return {"marker": mark, "markersize": 2 * _POINTS * abs(mark.vertices).max(), "linestyle": ""}


def _points(layer: dict[str, Any]) -> Any:
    return np.array(layer.get("points", []), dtype=float).reshape(-1, 2).T


def _area(ax: "Axes", layer: dict[str, Any], common: dict[str, Any]) -> None:
    _patch(ax, layer, facecolor=layer["colour"], edgecolor="none", **common)


def _outline(ax: "Axes", layer: dict[str, Any], common: dict[str, Any]) -> None:
    cap = "round" if layer["pen"]["round"] and layer["pen"]["dashes"] else "butt"
    looks = {"edgecolor": layer["colour"], "capstyle": cap, "joinstyle": "round"}
    _patch(ax, layer, fill=False, **looks, **_pen(layer["pen"]), **common)


def _line(ax: "Axes", layer: dict[str, Any], common: dict[str, Any]) -> None:
    cap = "round" if layer["pen"]["round"] else "butt"
    looks = {"color": layer["colour"], "dash_capstyle": cap, **_pen(layer["pen"])}
    ax.plot(*_points(layer), **looks, **common)


def _marks(ax: "Axes", layer: dict[str, Any], common: dict[str, Any]) -> None:
    edge = _POINTS if layer["kind"] == "arrow" else 0
    ax.plot(*_points(layer), color=layer["colour"], mew=edge, **_marker(layer), **common)


def _key_patch(ax: "Axes", layer: dict[str, Any], common: dict[str, Any]) -> None:
    ax.fill([], [], facecolor=layer["colour"], edgecolor=layer["edge"], **common)


def _field(ax: "Axes", layer: dict[str, Any], common: dict[str, Any]) -> None:
    """An arrow's length grows with the root of its speed, up to a high quantile of them all."""
    x, y, dx, dy = np.array(layer["arrows"], dtype=float).T
    width, height = (np.ptp(layer["figure"][axis]["limits"]) for axis in ("across", "up"))
    speed = np.hypot(dx / width, dy / height)
    moves = np.isfinite(speed) & (speed > 0)
    if moves.any():
        x, y, dx, dy, speed = (values[moves] for values in (x, y, dx, dy, speed))
        share = np.minimum(1, np.sqrt(speed / np.quantile(speed, 0.9)))
        factor = (0.011 + 0.02 * share) / speed
        looks: dict[str, Any] = {"angles": "xy", "scale_units": "xy", "scale": 1, "pivot": "mid"}
        looks |= {"width": 0.0018, "headwidth": 4.5, "color": layer["colour"]}
        ax.quiver(x, y, factor * dx, factor * dy, **looks, **common)


def _darts(ax: "Axes", layer: dict[str, Any], common: dict[str, Any]) -> None:
    """Leaves out a dart that would hide the one before it."""
    gap = 0.045 * np.ptp(layer["figure"]["across"]["limits"])
    poses: list[Any] = []
    for pose in np.array(layer["poses"], dtype=float):
        if not poses or math.dist(pose[:2], poses[-1][:2]) >= gap:
            poses.append(pose)
    x, y, angle = np.transpose(poses)
    looks: dict[str, Any] = {"angles": "xy", "pivot": "mid", "units": "inches", "scale": 7}
    looks |= {"width": 0.01, "headwidth": 11, "headlength": 15, "headaxislength": 12}
    ax.quiver(x, y, np.cos(angle), np.sin(angle), color=layer["colour"], **looks, **common)


def _image(ax: "Axes", layer: dict[str, Any], common: dict[str, Any]) -> None:
    pixels = require("matplotlib.image", _PURPOSE).imread(
        io.BytesIO(base64.b64decode(layer["png"]))
    )
    ax.imshow(pixels, extent=tuple(layer["extent"]), origin="lower", aspect="auto", **common)


_PAINTERS = {
    "area": _area,
    "outline": _outline,
    "line": _line,
    "marks": _marks,
    "arrow": _marks,
    "patch": _key_patch,
    "field": _field,
    "darts": _darts,
    "image": _image,
}
