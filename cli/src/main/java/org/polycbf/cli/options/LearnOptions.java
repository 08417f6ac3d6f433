package org.polycbf.cli.options;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.polycbf.BadInputException;
import org.polycbf.internal.learn.run.Settings;
import org.polycbf.internal.learn.run.Settings.Learner;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.result.ResultFile;
import org.polycbf.internal.sweep.SweepSettings;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How to learn: the options that {@code learn} and {@code sweep} share. */
public final class LearnOptions {

  @Option(names = "--method", paramLabel = "auto|paper", description = "Default: auto.")
  Learner method = Learner.AUTO;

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

  public TimeLimit clock() {
    return clock;
  }

  public int threads() {
    return Math.min(count("--threads", threads), Settings.MOST_THREADS);
  }

  /** Reads a problem, with these parameters and starts in place of its own. */
  public Definition problem(Path file) {
    Subject subject = overrides.read(file);
    if (subject.result().isPresent()) {
      throw new BadInputException(file + ": this is a result, and learn needs a problem");
    }
    Definition problem = subject.problem();
    return starts.isEmpty()
        ? problem
        : problem.withStarts(starts.stream().map(s -> problem.parseState(s, "--start")).toList());
  }

  public Settings settings(Definition problem) {
    List<Barrier> first = from == null ? List.of() : earlier(from, problem);
    return new Settings(
            method,
            count("--samples", samples),
            seed,
            threads(),
            facets(),
            count("--pieces", pieces),
            first)
        .checked(problem.model());
  }

  /** Returns all of this with a problem's text, for a sweep to read again at each point. */
  public SweepSettings plan(Path file) {
    String text = ResultFile.readText(file);
    if (ResultFile.isResult(text)) {
      throw new BadInputException(file + ": this is a result, and sweep needs a problem");
    }
    return new SweepSettings(
        text,
        file.toString(),
        overrides.values,
        starts,
        method,
        count("--samples", samples),
        seed,
        facets(),
        count("--pieces", pieces),
        from == null ? null : ResultFile.text(ResultFile.read(from)),
        clock.seconds());
  }

  private int facets() {
    return facets == null ? 0 : count("--facets", facets);
  }

  private static int count(String option, int value) {
    return (int) Checks.positive(option, value);
  }

  private static List<Barrier> earlier(Path result, Definition problem) {
    return Checks.blaming(result, () -> ResultFile.read(result).piecesFor(problem));
  }
}
