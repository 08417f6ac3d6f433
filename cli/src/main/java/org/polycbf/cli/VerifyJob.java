package org.polycbf.cli;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.polycbf.BadInputException;
import org.polycbf.Verdict;
import org.polycbf.cli.console.Console;
import org.polycbf.cli.options.Checks;
import org.polycbf.cli.options.Overrides;
import org.polycbf.cli.options.Subject;
import org.polycbf.cli.options.TimeLimit;
import org.polycbf.cli.summary.ResultSummary;
import org.polycbf.cli.summary.Summary;
import org.polycbf.internal.io.AtomicFile;
import org.polycbf.internal.learn.Verification;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.result.BarrierReader;
import org.polycbf.internal.result.Certificate;
import org.polycbf.internal.smt.SmtClaim;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Prove a result again, or prove a set from elsewhere.",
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
      description = "The set A x + b >= 0: JSON with A and b, or CSV rows a1,...,an,b.")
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
  @Mixin Overrides overrides;

  @Override
  Summary run(Console console) {
    Deadline deadline = clock.deadline(Deadline.NEVER);
    Optional<Function<Deadline, Certificate>> proof = clock.inTime(this::read);
    if (proof.isEmpty()) {
      return ResultSummary.unread(Verdict.UNDECIDED, clock);
    }
    Certificate result = proof.get().apply(deadline);
    if (smt != null) {
      Model model = result.problem().model();
      String claim =
          Checks.blaming(file, () -> SmtClaim.negation(model, result.alpha(), result.pieces()));
      AtomicFile.write(smt, out -> out.write(claim.getBytes(StandardCharsets.UTF_8)));
    }
    return output == null
        ? ResultSummary.of(result, List.of(), null, clock)
        : Saving.save(result, List.of(), output, clock);
  }

  /** Reads the files, and returns the proof that is left to do. */
  private Function<Deadline, Certificate> read() {
    Subject subject = overrides.read(file);
    subject.problem().readSensors();
    checkOutputs(subject);
    return proof(subject);
  }

  private void checkOutputs(Subject subject) {
    if (output != null) {
      Checks.output(output, subject.problem());
    }
    if (output != null && barrier != null) {
      Checks.output(output, file);
      Checks.output(output, barrier);
    } else if (output != null) {
      // A result may replace itself, since its problem and its set are kept.
      AtomicFile.checkWritable(output);
    }
    if (smt != null) {
      Checks.output(smt, file);
      Checks.output(smt, barrier == null ? file : barrier);
      if (output != null
          && smt.toAbsolutePath().normalize().equals(output.toAbsolutePath().normalize())) {
        throw new BadInputException(smt + ": --smt and -o name the same file");
      }
    }
  }

  private Function<Deadline, Certificate> proof(Subject subject) {
    if (barrier != null) {
      Path source = barrier;
      Barrier rows = BarrierReader.read(source, subject.model());
      return deadline ->
          Checks.blaming(source, () -> Verification.verify(subject.problem(), rows, deadline));
    }
    Certificate stored =
        subject
            .result()
            .orElseThrow(
                () ->
                    new BadInputException(file + ": this is a problem; give a set with --barrier"));
    return deadline -> Checks.blaming(file, () -> Verification.verify(stored, deadline));
  }
}
