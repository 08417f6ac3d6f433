package org.polycbf.internal.model;

import org.polycbf.internal.expr.Expr;

/**
 * An inequality that bounds the allowed set.
 *
 * @param slack a function of the states that is not negative where they are allowed
 * @param obstacle whether it came from {@code avoid}, so that an open region where the slack is
 *     zero is forbidden too
 * @param text the line as the user wrote it
 */
public record Wall(Expr slack, boolean obstacle, String text) {}
