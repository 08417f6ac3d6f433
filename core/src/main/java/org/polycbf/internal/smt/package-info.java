/** The claim in SMT-LIB, for a second opinion. It takes the problem as it is written. */
package org.polycbf.internal.smt;
