/**
 * Enlarges a set of plain pieces by pieces that hand over to earlier ones. Start at {@link
 * org.polycbf.internal.learn.handover.HandOverLearner}.
 */
package org.polycbf.internal.learn.handover;
