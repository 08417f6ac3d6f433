package org.polycbf.internal.model;

import org.polycbf.internal.expr.Expr;

/** An expression of the states, and the text in the problem's names that a result stores for it. */
public record Formula(Expr value, String text) {}
