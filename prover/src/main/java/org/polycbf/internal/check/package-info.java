/**
 * Decides whether a claim is proved. It accepts or refuses what a search offers, and trusts none of
 * it.
 *
 * <p>Start at {@link org.polycbf.internal.check.Proof}. The module's README goes through the files
 * in order.
 */
package org.polycbf.internal.check;
