/**
 * The two kinds of number that proofs rest on: {@link org.polycbf.internal.number.Rational}, which
 * is exact, and {@link org.polycbf.internal.number.Interval}, which is quick and rounds outward.
 * {@link org.polycbf.internal.number.Surely} compares doubles that may be NaN, and {@link
 * org.polycbf.internal.number.Vectors} is for guesses in plain doubles.
 */
package org.polycbf.internal.number;
