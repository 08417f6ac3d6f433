package org.polycbf.cli;

import org.polycbf.cli.console.Console;
import org.polycbf.cli.summary.Summary;
import picocli.CommandLine.Option;

/** A subcommand. */
abstract class Job {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  @Option(names = "--json", description = "Print one JSON object in place of the summary.")
  boolean json;

  /**
   * Does the work.
   *
   * @throws org.polycbf.BadInputException if a file or an option cannot be used
   */
  abstract Summary run(Console console);
}
