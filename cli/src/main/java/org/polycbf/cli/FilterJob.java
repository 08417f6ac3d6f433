package org.polycbf.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.polycbf.BadInputException;
import org.polycbf.Verdict;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.result.Certificate;
import org.polycbf.internal.result.Filters;
import org.polycbf.internal.result.ResultFile;
import org.polycbf.runtime.SafetyFilter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Run the safety filter as a stream.",
      "Each line in has the states, then the nominal inputs. Each line out has the safe inputs,"
          + " then the status."
    },
    footer = {"", "Example: echo 0.5,1,-3 | polycbf filter jet-engine.result.json"})
final class FilterJob extends Job {
  @Parameters(paramLabel = "RESULT", description = "A proved result.")
  Path file;

  @Option(names = "--allow-unproved", description = "Use a set that is not proved.")
  boolean allowUnproved;

  @Override
  Report run(Console console) {
    Certificate result = ResultFile.read(file);
    SafetyFilter filter =
        allowUnproved ? Filters.of(result) : Filters.proved(result, "--allow-unproved");
    if (result.status() != Verdict.PROVED) {
      console.warn(file + ": the set is not proved, so the filter guarantees nothing");
    }
    Definition problem = result.problem();
    try {
      new FilterStream(filter, problem.stateNames(), problem.inputNames(), console::warn)
          .serve(console.in(), console.out());
    } catch (IOException e) {
      if (!Main.isClosedPipe(e)) {
        throw new BadInputException("the stream broke: " + e.getMessage(), e);
      }
    }
    return Report.silent(Exit.DONE);
  }
}
