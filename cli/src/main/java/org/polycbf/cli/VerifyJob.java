package org.polycbf.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.polycbf.BadInputException;
import org.polycbf.Verdict;
import org.polycbf.cli.console.Console;
import org.polycbf.cli.options.InputFiles;
import org.polycbf.cli.options.ParameterOverrides;
import org.polycbf.cli.options.TimeLimit;
import org.polycbf.cli.summary.ResultSummary;
import org.polycbf.cli.summary.Summary;
import org.polycbf.internal.service.OutputFiles;
import org.polycbf.internal.service.ProblemOrResult;
import org.polycbf.internal.service.ResultHandle;
import org.polycbf.internal.service.VerificationService;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Prove a result again, or prove your own barrier function.",
    footer = {
      "",
      "Example: polycbf verify jet-engine.result.json",
      "         polycbf verify examples/double-integrator.yaml --barrier my-rows.csv"
    })
final class VerifyJob extends Job {
  @Parameters(paramLabel = "FILE", description = "A result, or with --barrier a problem.")
  Path file;

  @Option(
      names = "--barrier",
      paramLabel = "FILE",
      description =
          "The set A x + b >= 0, as JSON with A and b or as CSV rows a1,...,an,b. Or nonlinear barrier functions, as JSON or YAML with a list h of expressions.")
  @Nullable Path barrier;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "RESULT",
      description = "Save a result here.")
  @Nullable Path output;

  @Option(
      names = "--smt",
      paramLabel = "FILE",
      description = "Also write the claim's negation as SMT-LIB, for a second opinion.")
  @Nullable Path smt;

  @Mixin TimeLimit clock;
  @Mixin ParameterOverrides overrides;

  @Override
  Summary run(Console console) {
    BooleanSupplier deadline = clock.deadline(() -> false);
    Optional<VerificationService> proof = clock.inTime(this::read);
    if (proof.isEmpty()) {
      return ResultSummary.unread(Verdict.UNDECIDED, clock);
    }
    ResultHandle result =
        InputFiles.blaming(barrier == null ? file : barrier, () -> proof.get().verify(deadline));
    if (smt != null) {
      OutputFiles.writeText(
          smt, InputFiles.blaming(file, () -> VerificationService.smtNegation(result)));
    }
    return output == null
        ? ResultSummary.of(result, List.of(), null, clock)
        : ResultSummary.afterSaving(result, List.of(), output, clock);
  }

  /** Reads the files, and returns the proof that is left to do. */
  private VerificationService read() {
    ProblemOrResult input = overrides.read(file);
    input.problem().readSensors();
    checkOutputs(input);
    return proof(input);
  }

  private void checkOutputs(ProblemOrResult input) {
    if (output != null) {
      OutputFiles.check(output, input.problem());
    }
    if (output != null && barrier != null) {
      OutputFiles.check(output, file);
      OutputFiles.check(output, barrier);
    } else if (output != null) {
      // A result may replace itself, since its problem and its set are kept.
      OutputFiles.check(output);
    }
    if (smt != null) {
      OutputFiles.check(smt, file);
      OutputFiles.check(smt, barrier == null ? file : barrier);
      if (output != null
          && smt.toAbsolutePath().normalize().equals(output.toAbsolutePath().normalize())) {
        throw new BadInputException(smt + ": --smt and -o name the same file");
      }
    }
  }

  private VerificationService proof(ProblemOrResult input) {
    if (barrier != null) {
      return VerificationService.ofFile(input.problem(), barrier);
    }
    ResultHandle stored =
        input
            .result()
            .orElseThrow(
                () ->
                    new BadInputException(file + ": this is a problem; give a set with --barrier"));
    return VerificationService.ofResult(stored);
  }
}
