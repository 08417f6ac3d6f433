package org.polycbf.internal.check;

import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Model;

/**
 * What is to be proved of one piece: that it is allowed, and that a filter can keep the state in
 * it. docs/mathematics.md says it in full.
 *
 * @param model the system, its limits and its allowed set
 * @param barrier the piece's rows, and its step condition if there is a period
 * @param alpha how fast a row may fall
 */
public record Claim(Model model, Barrier barrier, Alpha alpha) {}
