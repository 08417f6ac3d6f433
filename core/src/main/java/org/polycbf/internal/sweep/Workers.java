package org.polycbf.internal.sweep;

/** Runs tasks, in this JVM or elsewhere. */
public interface Workers extends AutoCloseable {
  /** Returns the most tasks to hand over at once. */
  int capacity();

  /** Runs a task and waits for it. The calls come from {@code together} threads at once. */
  Task.Answer run(Task task, int together);

  @Override
  default void close() {}
}
