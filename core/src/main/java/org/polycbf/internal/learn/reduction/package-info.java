/**
 * Learning many coupled states through a simpler model that falls into small groups. The entry
 * point is {@link org.polycbf.internal.learn.reduction.ReductionLearner}.
 */
package org.polycbf.internal.learn.reduction;
