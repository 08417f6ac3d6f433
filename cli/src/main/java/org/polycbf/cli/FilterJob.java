package org.polycbf.cli;

import java.nio.file.Path;
import org.polycbf.cli.console.Console;
import org.polycbf.cli.options.ProofOption;
import org.polycbf.cli.summary.Exit;
import org.polycbf.cli.summary.Summary;
import org.polycbf.internal.service.ProblemHandle;
import org.polycbf.internal.service.ResultHandle;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Run the safety filter on standard input and output.",
      "Each line in has the states, then the nominal inputs. Each line out has the safe inputs,"
          + " then the status."
    },
    footer = {"", "Example: echo 0.5,1,-3 | polycbf filter jet-engine.result.json"})
final class FilterJob extends Job {
  @Parameters(paramLabel = "RESULT", description = "A proved result.")
  Path file;

  @Mixin ProofOption proof;

  @Override
  Summary run(Console console) {
    ResultHandle result = ResultHandle.read(file);
    ProblemHandle problem = result.problem();
    FilterStream stream =
        new FilterStream(
            proof.filter(result), problem.stateNames(), problem.inputNames(), console::warn);
    ProofOption.warnUnlessProved(result, console);
    console.stream(() -> stream.serve(console.in(), console.out()));
    return Summary.silent(Exit.DONE);
  }
}
