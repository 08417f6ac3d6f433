package org.polycbf.internal.service;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.function.Consumer;
import org.polycbf.BadInputException;
import org.polycbf.internal.io.Folders;
import org.polycbf.internal.learn.run.Settings;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.problem.Shape;
import org.polycbf.internal.result.ResultFile;
import org.polycbf.internal.sweep.Cluster;
import org.polycbf.internal.sweep.ParameterAxis;
import org.polycbf.internal.sweep.Sweep;
import org.polycbf.internal.sweep.SweepSettings;

/**
 * Learns for every combination of some parameters' values. It holds its folder until it is closed.
 */
public final class SweepService implements AutoCloseable {
  public static final String TABLE = Sweep.TABLE;
  public static final String PICTURE = Sweep.PICTURE;

  /**
   * What to sweep.
   *
   * @param varied for each axis, text such as {@code limit=3,9,inf}
   * @param fixed parameters that have another value than the file's at every point
   * @param starts states such as {@code x1=0.5,x2=1}, in place of the problem's
   * @param seconds the time limit of each task, which may be infinite
   */
  public record Request(
      Path problem,
      List<String> varied,
      Map<String, String> fixed,
      List<String> starts,
      LearningSettings learning,
      double seconds) {}

  /**
   * A parameter that is varied.
   *
   * @param rising its values as they were written, from least to greatest, and then those that are
   *     no numbers
   * @param numbers what each of those comes to, or NaN
   */
  public record Parameter(String name, List<String> rising, double[] numbers) {}

  private final List<ParameterAxis> axes;
  private final int threads;
  private final Sweep sweep;

  /**
   * Checks the points and takes hold of the output folder.
   *
   * @param log hears of progress, a line at a time
   */
  public SweepService(Request request, Path output, Consumer<String> log) {
    axes = request.varied().stream().map(ParameterAxis::parse).toList();
    threads = Math.min(request.learning().threads(), Settings.MOST_THREADS);
    sweep = new Sweep(settings(request), Folders.of(request.problem()), axes, output, log);
  }

  private static SweepSettings settings(Request request) {
    String text = ResultFile.readText(request.problem());
    if (ResultFile.isResult(text)) {
      throw new BadInputException(
          request.problem() + ": this is a result, and sweep needs a problem");
    }
    LearningSettings learning = request.learning();
    return new SweepSettings(
        text,
        request.problem().toString(),
        request.fixed(),
        request.starts(),
        learning.learner(),
        learning.samples(),
        learning.seed(),
        learning.facets(),
        learning.pieces(),
        learning.shape().map(Shape::valueOf).orElse(null),
        learning.from().map(earlier -> ResultFile.text(earlier.certificate())).orElse(null),
        request.seconds());
  }

  /**
   * Does what earlier runs have left to do, and writes the results and the table. It runs on a
   * cluster if one is registered as a service, and else on local threads.
   *
   * @return the points in the table's order, of which at least one has a result
   */
  public List<SweepPoint> run() {
    sweep.run(
        ServiceLoader.load(Cluster.class, SweepService.class.getClassLoader())
            .findFirst()
            .orElseGet(() -> Cluster.local(threads)));
    return sweep.points().stream().map(SweepPoint::of).toList();
  }

  /** Returns the problem at a point that has a result. */
  public ProblemHandle problem(SweepPoint point) {
    return new ProblemHandle(sweep.problem(point.values()));
  }

  /** Returns the varied parameters. A problem of the sweep gives their values a size. */
  public List<Parameter> parameters(ProblemHandle problem) {
    return axes.stream().map(axis -> parameter(axis, problem.definition())).toList();
  }

  private static Parameter parameter(ParameterAxis axis, Definition problem) {
    List<String> rising = axis.rising(problem);
    return new Parameter(
        axis.name(),
        rising,
        rising.stream().mapToDouble(value -> ParameterAxis.number(value, problem)).toArray());
  }

  /** Saves the picture, given as a PNG file's bytes. */
  public void savePicture(byte[] png) {
    sweep.savePicture(png);
  }

  @Override
  public void close() {
    sweep.close();
  }
}
