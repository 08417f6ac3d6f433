package org.polycbf.internal.export;

import java.util.Map;

/** One filter, written in one language. */
interface Target {
  /** Returns the text of each source file, by name. */
  Map<String, String> files();

  /** Returns the name of the file that a user's code refers to. */
  String filterFile();

  /** Returns a shell command that builds the files and runs the test vectors. */
  String checkCommand();
}
