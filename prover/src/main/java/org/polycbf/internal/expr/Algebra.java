package org.polycbf.internal.expr;

/** A meaning for expressions, in values of type T. See {@link Tape#fold}. */
public interface Algebra<T> {
  /** Returns the value of a number, pi, infinity or a variable. */
  T leaf(Expr node);

  /**
   * Returns the value of an operation. Equal operands come as the same object, as does the operand
   * of an operation that has only one.
   */
  T apply(Expr node, T left, T right);
}
