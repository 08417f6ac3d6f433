/**
 * Turns a problem's text into a checked {@link org.polycbf.internal.problem.Definition}. The entry
 * point is {@link org.polycbf.internal.problem.ProblemReader}: files, results and the Java builder
 * all go through it. Every refusal names the place and the cause.
 */
package org.polycbf.internal.problem;
