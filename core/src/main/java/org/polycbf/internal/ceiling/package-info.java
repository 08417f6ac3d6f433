/**
 * Looks for states that no controller can keep, and offers them to the prover's check. The entry
 * point is {@link org.polycbf.internal.ceiling.CeilingSearch}.
 */
package org.polycbf.internal.ceiling;
