package org.polycbf.internal.learn.curved;

import java.util.List;
import java.util.function.Function;
import org.polycbf.internal.expr.Expr;

/**
 * A way out of trouble that the model has at every state, such as to stop.
 *
 * @param law the input that makes it
 * @param rows gives, for a wall, rows that say that the manoeuvre stays on its right side; none if
 *     it cannot take that wall
 * @param takesCurves whether the walls may be curved
 */
record Manoeuvre(List<Expr> law, Function<Expr, List<Expr>> rows, boolean takesCurves) {}
