/**
 * A learner's run: the {@link org.polycbf.internal.learn.run.Settings} that it takes, the {@code
 * Progress} that it reports, and the {@code Outcome} that it returns.
 */
package org.polycbf.internal.learn.run;
