/**
 * Learning a piece with one quadratic row. Start at {@link
 * org.polycbf.internal.learn.ellipsoid.EllipsoidLearner}.
 */
package org.polycbf.internal.learn.ellipsoid;
