/**
 * The barrier condition as learners test it. With a gain k, it says that some input makes one Euler
 * step of 1/k end in the set. An {@link org.polycbf.internal.learn.auto.condition.EulerCondition}
 * finds the best such step, and {@code RowMargins} says how far inside each row it must end. A
 * <em>witness</em> is a state where the condition fails, or only just holds.
 */
package org.polycbf.internal.learn.auto.condition;
