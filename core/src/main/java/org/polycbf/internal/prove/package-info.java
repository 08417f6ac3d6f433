/**
 * Calls the prover module, and hands it the filter's solver. Start at {@link
 * org.polycbf.internal.prove.Prover}.
 */
package org.polycbf.internal.prove;
