/**
 * Chooses the condition to prove for a filter that runs once a period. {@link
 * org.polycbf.internal.learn.period.StepPlan} is the entry point; an {@code EstimatePlan} adds
 * noise and delay.
 */
package org.polycbf.internal.learn.period;
