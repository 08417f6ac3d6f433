/**
 * Learns one lifted piece for an affine model. {@link
 * org.polycbf.internal.learn.lifted.LiftedLearner} is the way in.
 */
package org.polycbf.internal.learn.lifted;
