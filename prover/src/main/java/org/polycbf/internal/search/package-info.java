/**
 * Looks for the cuts, inputs, planes and weights that the check needs, and else for a
 * counterexample. A fault here can cost a proof, but cannot make one.
 *
 * <p>Start at {@link org.polycbf.internal.search.ProofSearch}.
 */
package org.polycbf.internal.search;
