package org.polycbf.cli;

import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;

/**
 * The standard streams.
 *
 * @param out raw, so that a closed pipe or a full disk is noticed
 * @param terminal whether a person is watching {@code err}
 * @param ownsProcess whether the command is all that this JVM runs, and so may catch its signals
 */
record Console(
    InputStream in, OutputStream out, PrintWriter err, boolean terminal, boolean ownsProcess) {
  /** Writes a message to standard error. */
  void warn(String message) {
    err.print("polycbf: " + message + "\n");
    err.flush();
  }
}
