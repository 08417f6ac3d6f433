/** The claim in SMT-LIB, for a second opinion. It shares nothing with the prover but the model. */
package org.polycbf.internal.smt;
