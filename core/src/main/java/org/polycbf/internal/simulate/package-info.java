/**
 * Closed-loop runs of a model, with or without its filter. {@link
 * org.polycbf.internal.simulate.Simulator} is the entry point. A run illustrates; it proves
 * nothing.
 */
package org.polycbf.internal.simulate;
