/**
 * Curved pieces: learning them from the walls and from manoeuvres that the model can make, and
 * making one of a user's own rows. Start at {@link
 * org.polycbf.internal.learn.curved.CurvedLearner}.
 */
package org.polycbf.internal.learn.curved;
