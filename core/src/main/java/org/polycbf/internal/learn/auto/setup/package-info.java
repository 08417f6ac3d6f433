/**
 * Prepares a model for learning. A {@link org.polycbf.internal.learn.auto.setup.Setup} turns it
 * into a {@code LearningTask}, and turns the learned sets back into barriers.
 */
package org.polycbf.internal.learn.auto.setup;
