/**
 * The method of Liang and Lo, "An Iterative Method to Learn a Linear Control Barrier Function". Its
 * entry point is {@link org.polycbf.internal.learn.paper.PaperLearner}; docs/paper.md says where it
 * differs from the paper.
 *
 * <p>A {@code SampleGrid} of allowed states is visited breadth first. Each {@code PaperStep} takes
 * the hull of the visited states as its guess, solves the paper's {@code PaperProgram}, and asks
 * the prover. States are scaled to [-1, 1] throughout, and a row holds a unit normal and then an
 * offset.
 */
package org.polycbf.internal.learn.paper;
