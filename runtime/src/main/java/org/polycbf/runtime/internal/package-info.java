/**
 * The filter's workings; not public API.
 *
 * <p>{@link org.polycbf.runtime.internal.BarrierFilter} picks a piece, has it write its condition
 * as rows {@code c + G u >= 0}, and corrects the input against them. {@link
 * org.polycbf.runtime.internal.MarginSolver} finds how well such rows can be met, for the prover
 * and the learners too. {@link org.polycbf.runtime.internal.DelayCompensator}, {@link
 * org.polycbf.runtime.internal.OpenSides} and {@link org.polycbf.runtime.internal.OwnInputs} wrap a
 * filter, in that order, where a problem needs them. Nothing here allocates after construction, and
 * every loop is bounded.
 */
package org.polycbf.runtime.internal;
