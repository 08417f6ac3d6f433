package org.polycbf.cli.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import org.polycbf.BadInputException;

/**
 * The standard streams.
 *
 * @param out raw, so that a closed pipe or a full disk is noticed
 * @param terminal whether a person is watching {@code err}
 * @param ownsProcess whether the command is all that this JVM runs, and so may catch its signals
 */
public record Console(
    InputStream in, OutputStream out, PrintWriter err, boolean terminal, boolean ownsProcess) {
  /** Writes a message to standard error. */
  public void warn(String message) {
    err.print("polycbf: " + message + "\n");
    err.flush();
  }

  /** Work that writes to standard output as it goes. */
  @FunctionalInterface
  public interface Streaming {
    void run() throws IOException;
  }

  /** Does some writing. It is no error if the reader goes away, as {@code head} does. */
  public void stream(Streaming work) {
    try {
      work.run();
    } catch (IOException e) {
      if (!isClosedPipe(e)) {
        throw new BadInputException("the stream broke: " + e.getMessage(), e);
      }
    }
  }

  /** Writes to standard output, and flushes it. */
  public void print(String text) throws IOException {
    out.write(text.getBytes(UTF_8));
    out.flush();
  }

  public static boolean isClosedPipe(IOException failure) {
    return String.valueOf(failure.getMessage()).contains("pipe");
  }
}
