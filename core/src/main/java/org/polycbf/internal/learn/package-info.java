/**
 * Finds safe sets and has them proved. Learners guess; the prover decides.
 *
 * <p>{@link org.polycbf.internal.learn.Learning} and {@link
 * org.polycbf.internal.learn.Verification} are the entry points. Both keep their deadline with a
 * {@link org.polycbf.internal.learn.HardDeadline}.
 */
package org.polycbf.internal.learn;
