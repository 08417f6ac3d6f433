/**
 * Learns from outside, by cutting off states that no input keeps in the set. {@link
 * org.polycbf.internal.learn.auto.carve.GainContinuation} runs a {@code Carver} at rising gains.
 */
package org.polycbf.internal.learn.auto.carve;
