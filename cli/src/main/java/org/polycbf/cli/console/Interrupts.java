package org.polycbf.cli.console;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.function.BooleanSupplier;

/** Turns Ctrl-C or SIGTERM into a request to stop. A second signal exits at once. */
public final class Interrupts implements BooleanSupplier {
  /** Tools such as {@code timeout} signal a process and then its group. That counts as once. */
  private static final long ECHO_NANOS = 200_000_000;

  private final Console console;
  private volatile boolean passed;
  private long first;

  private Interrupts(Console console) {
    this.console = console;
  }

  /** Takes over the signals for the rest of the process's life. */
  public static BooleanSupplier watch(Console console) {
    Interrupts interrupts = new Interrupts(console);
    interrupts.handle("INT", 130);
    interrupts.handle("TERM", 143);
    return interrupts;
  }

  @Override
  public boolean getAsBoolean() {
    return passed;
  }

  private synchronized void receive(int exitCode) {
    if (!passed) {
      first = System.nanoTime();
      passed = true;
      console.err().print(console.terminal() ? "\n" : "");
      console.warn("stopping with the answer so far. Press Ctrl-C again to exit at once.");
    } else if (System.nanoTime() - first > ECHO_NANOS) {
      System.exit(exitCode);
    }
  }

  /**
   * A shutdown hook would never hear the second signal. The JDK exports {@code sun.misc.Signal} for
   * this, but javac always warns of it, hence the reflection.
   */
  private void handle(String name, int exitCode) {
    InvocationHandler onSignal =
        (proxy, method, arguments) -> {
          receive(exitCode);
          return null;
        };
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      signal
          .getMethod("handle", signal, handler)
          .invoke(
              null,
              signal.getConstructor(String.class).newInstance(name),
              Proxy.newProxyInstance(
                  Interrupts.class.getClassLoader(), new Class<?>[] {handler}, onSignal));
    } catch (ReflectiveOperationException e) {
      console.warn("this JVM cannot catch SIG" + name + ", which will end the run unsaved");
    }
  }
}
