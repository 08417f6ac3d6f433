/**
 * Decides whether a polytope is a safe set. Nothing that a learner or a floating-point solver says
 * is trusted here.
 *
 * <p>Start at {@link org.polycbf.internal.prove.Prover}. The argument is in docs/mathematics.md.
 */
package org.polycbf.internal.prove;
