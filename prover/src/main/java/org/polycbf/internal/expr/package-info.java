/**
 * One expression graph for every use of a model.
 *
 * <p>Build an {@link org.polycbf.internal.expr.Expr}, differentiate it with {@link
 * org.polycbf.internal.expr.Calculus}, and compile it to a {@link org.polycbf.internal.expr.Tape}
 * to evaluate it over doubles, intervals or any other {@link org.polycbf.internal.expr.Algebra}.
 */
package org.polycbf.internal.expr;
