/**
 * The safety filter that runs in a control loop. It needs only the JDK.
 *
 * <p>Once per tick, give {@link org.polycbf.runtime.SafetyFilter#apply} the state and the input you
 * want. It writes the nearest input that keeps the state in the safe set, and its {@link
 * org.polycbf.runtime.Status} says whether the guarantee applies.
 */
package org.polycbf.runtime;
