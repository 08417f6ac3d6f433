package org.polycbf.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.polycbf.BadInputException;
import org.polycbf.Verdict;
import org.polycbf.internal.learn.Learning;
import org.polycbf.internal.learn.base.Settings;
import org.polycbf.internal.learn.base.Settings.Method;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.result.Certificate;
import org.polycbf.internal.result.ResultFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Learn a safe set and prove it.",
    footer = {"", "Example: polycbf learn examples/jet-engine.yaml"})
final class LearnJob extends Job {
  private static final int MOST_THREADS = 1024;

  @Parameters(paramLabel = "PROBLEM", description = "The problem, in YAML or JSON.")
  Path file;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "RESULT",
      description = "Where to save the result. Default: NAME.result.json in the current folder.")
  @Nullable Path output;

  @Option(names = "--method", paramLabel = "auto|paper", description = "Default: auto.")
  Method method = Method.AUTO;

  @Option(
      names = "--start",
      paramLabel = "x1=0.5,x2=1",
      description = "A state that the set must hold, in place of the problem's. May be repeated.")
  List<String> starts = new ArrayList<>();

  @Option(
      names = "--samples",
      paramLabel = "N",
      description = "About how many states the paper's grid has. Default: 200.")
  int samples = 200;

  @Option(
      names = "--facets",
      paramLabel = "N",
      description = "The most facets that a piece may have. Default: all that buy volume.")
  @Nullable Integer facets;

  @Option(
      names = "--pieces",
      paramLabel = "N",
      description =
          "The most convex pieces in the set. More can reach round obstacles. Default: 1.")
  int pieces = 1;

  @Option(
      names = "--from",
      paramLabel = "RESULT",
      description = "Start from the set of an earlier result with the same states.")
  @Nullable Path from;

  @Option(names = "--seed", paramLabel = "N", description = "Seeds all random choices. Default: 0.")
  long seed;

  @Option(names = "--threads", paramLabel = "N", description = "Default: one per core.")
  int threads = Runtime.getRuntime().availableProcessors();

  @Mixin TimeLimit clock;
  @Mixin Overrides overrides;

  @Override
  Report run(Console console) {
    Definition problem = problem();
    Settings settings = settings(problem);
    Path saved = output == null ? defaultOutput() : output;
    Checks.output(saved, file);
    problem.readSensors();
    Checks.output(saved, problem);
    Deadline interrupted = console.ownsProcess() ? Interrupts.watch(console) : Deadline.NEVER;
    Deadline deadline = clock.deadline(interrupted);
    Certificate result;
    try (ProgressLine progress = new ProgressLine(console)) {
      result = Checks.blaming(file, () -> Learning.learn(problem, settings, progress, deadline));
    }
    if (interrupted.passed() && result.status() != Verdict.PROVED && Files.isRegularFile(saved)) {
      console.warn("nothing was proved before the interrupt, so " + saved + " is left as it was");
      return Summary.of(result, result.startsLeftOut(), null, clock);
    }
    ResultFile.write(result, saved);
    return Summary.of(result, result.startsLeftOut(), saved, clock);
  }

  private Settings settings(Definition problem) {
    Checks.positive("--samples", samples);
    Checks.positive("--threads", threads);
    Checks.positive("--pieces", pieces);
    int budget = facets == null ? 0 : (int) Checks.positive("--facets", facets);
    List<Barrier> first = from == null ? List.of() : earlier(from, problem);
    return new Settings(
            method, samples, seed, Math.min(threads, MOST_THREADS), budget, pieces, first)
        .checked(problem.model());
  }

  private static List<Barrier> earlier(Path result, Definition problem) {
    return Checks.blaming(result, () -> ResultFile.read(result).piecesFor(problem));
  }

  private Definition problem() {
    Subject subject = overrides.read(file);
    if (subject.result().isPresent()) {
      throw new BadInputException(file + ": this is a result, and learn needs a problem");
    }
    Definition problem = subject.problem();
    return starts.isEmpty()
        ? problem
        : problem.withStarts(starts.stream().map(s -> problem.parseState(s, "--start")).toList());
  }

  private Path defaultOutput() {
    String name = String.valueOf(file.getFileName());
    return Path.of(name.replaceFirst("(?i)\\.(ya?ml|json)$", "") + ".result.json");
  }
}
