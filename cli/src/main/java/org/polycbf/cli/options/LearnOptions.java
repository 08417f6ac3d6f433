package org.polycbf.cli.options;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.polycbf.BadInputException;
import org.polycbf.Options;
import org.polycbf.internal.service.LearningService;
import org.polycbf.internal.service.LearningSettings;
import org.polycbf.internal.service.ProblemHandle;
import org.polycbf.internal.service.ProblemOrResult;
import org.polycbf.internal.service.ResultHandle;
import org.polycbf.internal.service.SweepService;
import org.polycbf.internal.service.UserText;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How to learn: the options that {@code learn} and {@code sweep} share. */
public final class LearnOptions {

  @Option(
      names = "--method",
      paramLabel = "auto|paper",
      description = "paper is Liang and Lo's algorithm. Default: auto.")
  Options.Method method = Options.Method.AUTO;

  @Option(
      names = "--shape",
      paramLabel = "planes|ellipsoid|any",
      description =
          "Polytopes, an ellipsoid, or whichever kind is largest. Overrides the problem's. Vehicles and arms need any. Default: planes,"
              + " or any where a state wraps.")
  Options.@Nullable Shape shape;

  @Option(
      names = "--start",
      paramLabel = "x1=0.5,x2=1",
      description =
          "A state that the set must contain, in place of the problem's. May be repeated.")
  List<String> starts = new ArrayList<>();

  @Option(
      names = "--samples",
      paramLabel = "N",
      description = "For --method paper, roughly how many states its grid has. Default: 200.")
  int samples = 200;

  @Option(
      names = "--facets",
      paramLabel = "N",
      description = "The most facets that a piece may have. Default: as many as add volume.")
  @Nullable Integer facets;

  @Option(
      names = "--pieces",
      paramLabel = "N",
      description = "Allow a union of up to N sets, which can reach round obstacles. Default: 1.")
  int pieces = 1;

  @Option(
      names = "--from",
      paramLabel = "RESULT",
      description = "Start from the set of an earlier result with the same states.")
  @Nullable Path from;

  @Option(names = "--seed", paramLabel = "N", description = "Seeds all random choices. Default: 0.")
  long seed;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "How many threads to use. Default: one per core.")
  int threads = Runtime.getRuntime().availableProcessors();

  @Mixin TimeLimit clock;
  @Mixin ParameterOverrides overrides;

  public TimeLimit clock() {
    return clock;
  }

  /** Reads a problem, with these parameters and starts in place of its own. */
  public ProblemHandle problem(Path file) {
    ProblemOrResult input = overrides.read(file);
    if (input.result().isPresent()) {
      throw new BadInputException(file + ": this is a result, and learn needs a problem");
    }
    ProblemHandle problem = input.problem();
    return starts.isEmpty()
        ? problem
        : problem.withStarts(starts.stream().map(s -> problem.parseState(s, "--start")).toList());
  }

  /** Returns a learner for the problem, if these options suit it. */
  public LearningService learning(ProblemHandle problem) {
    Optional<ResultHandle> earlier =
        Optional.ofNullable(from)
            .map(
                file ->
                    InputFiles.blaming(
                        file,
                        () -> LearningService.checkEarlier(ResultHandle.read(file), problem)));
    return new LearningService(problem, settings(earlier, true));
  }

  /** Returns all of this with a problem's file, for a sweep to read at each point. */
  public SweepService.Request sweep(Path file, List<String> varied) {
    LearningSettings settings = settings(Optional.ofNullable(from).map(ResultHandle::read), false);
    return new SweepService.Request(
        file, varied, overrides.values, starts, settings, clock.seconds());
  }

  private LearningSettings settings(Optional<ResultHandle> earlier, boolean persistent) {
    return new LearningSettings(
        method.name(),
        count("--samples", samples),
        seed,
        count("--threads", threads),
        facets(),
        count("--pieces", pieces),
        earlier,
        Optional.ofNullable(shape).map(Options.Shape::name),
        persistent);
  }

  private int facets() {
    return facets == null ? 0 : count("--facets", facets);
  }

  private static int count(String option, int value) {
    return (int) UserText.positive(option, value);
  }
}
