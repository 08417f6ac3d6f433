"""Writes SymPy's expressions in the language of a problem file, exactly or not at all."""

import sys
from typing import Any

from polycbf._errors import BadInput

_FUNCTIONS = {
    name: name.lower()
    for name in (
        *("sin", "cos", "tan", "asin", "acos", "atan", "atan2", "tanh"),
        *("exp", "log", "sign", "Abs", "Min", "Max"),
    )
}
_CONSTANTS = {"Pi": "pi", "Exp1": "exp(1)", "Infinity": "inf", "NegativeInfinity": "-inf"}
_DOUBLE_BITS = 53

# How tightly the text of an expression holds together.
_SUM, _PRODUCT, _POWER, _ATOM = range(4)


def is_symbolic(value: object) -> bool:
    """Needs no import: whoever has an expression has imported SymPy."""
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, sympy.Basic | sympy.MatrixBase)


def plain(value: Any, key: str) -> Any:
    """Returns an expression's text, or the entries of a matrix. A single column is one list."""
    if getattr(value, "is_Matrix", False) and hasattr(value, "tolist"):
        return list(value) if value.cols == 1 else value.tolist()
    if type(value).__name__ in ("BooleanTrue", "BooleanFalse"):
        raise BadInput(
            f"{key}: SymPy has simplified this condition to {value}. Make its symbols without"
            " assumptions such as positive=True"
        )
    try:
        if value.is_Relational and value.rel_op in ("<=", ">=", "<", ">"):
            return f"{_text(value.lhs, _SUM)} {value.rel_op} {_text(value.rhs, _SUM)}"
        return _text(value, _SUM)
    except BadInput as lack:
        raise BadInput(f"{key}: {lack}") from None


def parts(value: Any, joint: str) -> list[Any]:
    """Splits a condition at `And` or at `Or`."""
    return list(value.args) if is_symbolic(value) and type(value).__name__ == joint else [value]


def _text(node: Any, tightness: int) -> str:
    text, own = _written(node)
    return text if own >= tightness else f"({text})"


def _written(node: Any) -> tuple[str, int]:
    kind = type(node).__name__
    own = not (type(node).__module__ or "").startswith("sympy.")
    if node.is_Symbol or (own and [str(arg) for arg in node.args] == ["t"]):
        return _name(node), _ATOM
    if node.is_Rational or node.is_Float or (kind in _CONSTANTS and not own):
        text = _CONSTANTS.get(kind) or _number(node)
        return text, _SUM if text.startswith("-") else _PRODUCT if "/" in text else _ATOM
    if node.is_Add:
        terms = [_text(term, _SUM) for term in node.as_ordered_terms()]
        return " + ".join(terms).replace(" + -", " - "), _SUM
    if node.is_Mul or node.is_Pow:
        return _product(node)
    if kind in _FUNCTIONS and not own and (kind != "log" or len(node.args) == 1):
        return f"{_FUNCTIONS[kind]}({', '.join(_text(arg, _SUM) for arg in node.args)})", _ATOM
    known = ", ".join(_FUNCTIONS)
    raise BadInput(f"a problem cannot have {kind}, as in {node}. It can have powers, {known}")


def _name(symbol: Any) -> str:
    """A function of time, as `dynamicsymbols` makes, goes by its name too."""
    name = str(getattr(symbol, "name", type(symbol).__name__))
    if not name.isidentifier() or name in ("pi", "π", "inf") or symbol.is_Dummy:
        raise BadInput(f"the symbol {symbol} needs another name, of letters, digits and _")
    return name


def _number(number: Any) -> str:
    is_double = number.is_Float and number._prec <= _DOUBLE_BITS
    if is_double and (number.is_zero or sys.float_info.min <= abs(number) <= sys.float_info.max):
        return repr(float(number))
    return str(number)


def _product(node: Any) -> tuple[str, int]:
    factors = list(node.args) if node.is_Mul else [node]
    negative = bool(factors[0].is_Number and factors[0].is_extended_negative)
    if negative:
        factors[0] = -factors[0]
    above, below = [], []
    for factor in factors:
        if factor.is_Pow and factor.exp.is_Number and factor.exp.is_negative:
            below.append(_power(factor.base, -factor.exp))
        elif factor.is_Pow:
            above.append(_power(factor.base, factor.exp))
        elif factor != 1:
            above.append(_text(factor, _POWER))
    text = "/".join(["*".join(above) or "1", *below])
    if negative:
        return "-" + text, _SUM
    return text, _POWER if node.is_Pow and not below else _PRODUCT


def _power(base: Any, exponent: Any) -> str:
    if exponent == 1:
        return _text(base, _ATOM)
    if exponent.is_Rational and 2 * exponent == 1:
        return f"sqrt({_text(base, _SUM)})"
    return f"{_text(base, _ATOM)}^{_text(exponent, _ATOM)}"
