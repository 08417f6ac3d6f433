package org.polycbf.internal.sweep;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.polycbf.BadInputException;
import org.polycbf.internal.io.Sha256;
import org.polycbf.internal.problem.Alphas;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.result.Certificate;
import org.polycbf.internal.result.ResultFile;

/**
 * Learns every point on its own, and then lets sets spread between neighbours in rounds. A round
 * offers the sets as they stood before it and weighs them in a fixed order, so nothing depends on
 * which task ends first.
 */
public final class Sweep implements AutoCloseable {
  public static final String TABLE = "sweep.csv";
  public static final String PICTURE = "sweep.png";

  private final SweepSettings plan;
  private final Path home;
  private final ParameterGrid grid;
  private final Consumer<String> log;

  /** A hash of the problem and the settings, for each point whose values are good. */
  private final Map<GridPoint, String> keys = new LinkedHashMap<>();

  /** The first good point's problem. Every point has the same sensor files. */
  private final Definition sample;

  private final List<String> hashes;
  private final OutputFolder folder;

  /** A set that a point is to try, and the point where it was learned. */
  private record Offer(GridPoint to, Certificate set, GridPoint origin, String question) {}

  /**
   * Checks the points and takes hold of the output folder.
   *
   * @param home the folder that the problem's paths start from
   * @param log hears of progress, a line at a time
   * @throws BadInputException if every point is bad input, or the folder cannot be used
   */
  public Sweep(
      SweepSettings plan, Path home, List<ParameterAxis> axes, Path output, Consumer<String> log) {
    this.plan = plan;
    this.home = home;
    this.log = log;
    grid = new ParameterGrid(axes, plan.fixed().keySet());
    Definition first = null;
    for (GridPoint point : points()) {
      try {
        Definition problem = problem(point.values());
        String description = plan.describe(problem);
        if (first == null) {
          problem.readSensors();
          first = problem;
        }
        keys.put(point, Sha256.of(description.getBytes(UTF_8)));
      } catch (BadInputException e) {
        point.fail(String.valueOf(e.getMessage()));
      }
    }
    if (first == null) {
      throw new BadInputException(points().get(0).error());
    }
    sample = first;
    hashes = SweepSettings.files(sample).stream().map(Sha256::of).toList();
    Stream<String> results = keys.keySet().stream().map(GridPoint::file);
    folder =
        new OutputFolder(output, Stream.concat(Stream.of(TABLE, PICTURE), results).toList(), log);
  }

  /** Returns the points in the table's order. */
  public List<GridPoint> points() {
    return grid.points();
  }

  /** Returns the problem at a point whose values are good. */
  public Definition problem(Map<String, String> values) {
    return plan.problem(values, home);
  }

  /**
   * Does what earlier runs have left to do, and writes the results and the table.
   *
   * @throws BadInputException if the learner refuses every point, or a file cannot be written
   */
  public void run(Cluster cluster) {
    try (Workers workers = cluster.start(home, SweepSettings.files(sample))) {
      TaskRunner runner = new TaskRunner(folder.answers(), workers, sample.sensorFiles());
      runner.run(keys.keySet().stream().map(this::learning).toList());
      if (points().stream().allMatch(point -> point.result().isEmpty())) {
        throw new BadInputException(points().get(0).error());
      }
      Map<GridPoint, List<GridPoint>> neighbours = grid.neighbours(sample);
      Set<String> tried = new HashSet<>();
      for (List<Offer> offers = offers(neighbours, tried);
          !offers.isEmpty();
          offers = offers(neighbours, tried)) {
        weigh(offers, runner);
      }
    }
    publish(points());
  }

  /** Saves the picture, given as a PNG file's bytes. */
  public void savePicture(byte[] png) {
    folder.write(PICTURE, png);
  }

  @Override
  public void close() {
    folder.close();
  }

  private TaskRunner.Job learning(GridPoint point) {
    return new TaskRunner.Job(
        new Task(plan, point.values(), hashes, null),
        keys.get(point) + hashes,
        reply -> {
          reply.result().ifPresentOrElse(point::learned, () -> point.fail(reply.error()));
          // A stored answer may since have been bettered, so its file waits for the end.
          if (!reply.stored() && point.result().isPresent()) {
            publish(List.of(point));
          }
          long done = keys.keySet().stream().filter(other -> !other.isPending()).count();
          String note = reply.stored() ? " (from an earlier run)" : "";
          log.accept(done + "/" + keys.size() + " " + point.label() + ": " + point.status() + note);
        });
  }

  /** Returns the neighbours' larger sets that each point has yet to try, and marks them tried. */
  private List<Offer> offers(Map<GridPoint, List<GridPoint>> neighbours, Set<String> tried) {
    List<Offer> offers = new ArrayList<>();
    neighbours.forEach(
        (point, others) -> {
          for (GridPoint other : others) {
            if (other.volume() > point.volume()) {
              Certificate set = other.result().orElseThrow();
              String shape = Sha256.of(describe(set).getBytes(UTF_8));
              String question = keys.get(point) + hashes + shape;
              if (tried.add(point.file() + shape)) {
                offers.add(new Offer(point, set, other.origin().orElse(other), question));
              }
            }
          }
        });
    return offers;
  }

  /** Curved rows mean what their own problem makes of them, so that is spelt out too. */
  private static String describe(Certificate set) {
    return set.pieces().stream().anyMatch(piece -> piece.curves().isPresent())
        ? ResultFile.text(set)
        : Alphas.text(set.alpha()) + set.pieces();
  }

  private void weigh(List<Offer> offers, TaskRunner runner) {
    log.accept("trying neighbours' sets: " + offers.size());
    Map<String, TaskRunner.Reply> replies = new HashMap<>();
    runner.run(
        offers.stream()
            .map(
                offer ->
                    new TaskRunner.Job(
                        new Task(plan, offer.to().values(), hashes, ResultFile.text(offer.set())),
                        offer.question(),
                        reply -> replies.put(offer.question(), reply)))
            .toList());
    for (Offer offer : offers) {
      TaskRunner.Reply reply = Objects.requireNonNull(replies.get(offer.question()));
      if (!reply.error().isEmpty()) {
        throw new BadInputException(reply.error());
      }
      if (reply.result().isPresent()
          && offer.to().consider(reply.result().get(), offer.origin())
          && !reply.stored()) {
        publish(List.of(offer.to()));
      }
    }
  }

  private void publish(List<GridPoint> changed) {
    changed.forEach(point -> point.result().ifPresent(r -> folder.write(point.file(), r)));
    folder.write(TABLE, SweepCsv.of(points()));
  }
}
