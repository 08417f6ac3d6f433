/**
 * The dynamics in the scaled states, a {@link org.polycbf.internal.learn.auto.plant.Plant}, and the
 * search for its {@code Equilibria}.
 */
package org.polycbf.internal.learn.auto.plant;
