package org.polycbf.internal.service;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.polycbf.BadInputException;
import org.polycbf.Verdict;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.io.TextFile;
import org.polycbf.internal.learn.Following;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.result.Certificate;
import org.polycbf.internal.result.ResultFile;
import org.polycbf.internal.result.ScanReport;
import org.polycbf.internal.sensor.LengthScale;
import org.polycbf.internal.sensor.scan.Scan;
import org.polycbf.internal.sensor.scan.ScanReader;
import org.polycbf.runtime.SafetyFilter;

/** Learns a proved set about a robot from each laser scan. One thread gives it the scans. */
public final class FollowService {
  /** Evenly spaced beams, with the meanings of a ROS {@code LaserScan}. */
  public record Beams(double angleMin, double angleIncrement, double rangeMin, double rangeMax) {}

  /**
   * What one scan led to.
   *
   * @param result a proved set that holds the state, or why there is none
   * @param spoilt whether the set that was in use when the scan came is no longer clear
   */
  public record Update(ResultHandle result, boolean spoilt) {}

  /**
   * The answer to one scan of a log.
   *
   * @param json one line, with its line feed
   * @param fault why the scan could not be used
   */
  public record Answer(String json, boolean proved, Optional<String> fault) {}

  /** Takes each answer as soon as it is found. */
  @FunctionalInterface
  public interface AnswerSink {
    void accept(Answer answer) throws IOException;
  }

  /** Why a log that gave no answer is bad input. */
  public static final String NO_SCAN = ScanReader.NO_SCAN;

  private final ProblemHandle problem;
  private final List<String> axes;
  private final double radius;
  private final Following following;

  /**
   * Starts with nothing known to be free.
   *
   * @param axes the two states that are the robot's position
   * @param radius the metres to keep from all that was not seen to be free
   * @param clear vouches that the disc of this radius about the laser is free
   */
  public FollowService(ProblemHandle problem, List<String> axes, double radius, double clear) {
    following = new Following(problem.definition(), axes, radius, clear);
    for (String axis : axes) {
      if (problem.wraps(problem.stateNames().indexOf(axis))) {
        throw new BadInputException(
            "axes: " + axis + " is in wrap, but what a scan shows does not repeat with each turn");
      }
    }
    this.problem = problem;
    this.axes = List.copyOf(axes);
    this.radius = radius;
  }

  /** Returns the one filter that takes these sets. */
  public SafetyFilter filter() {
    return following.filter();
  }

  /** Tells any thread whether the set in use is spoilt. */
  public boolean isSpoilt() {
    return following.isSpoilt();
  }

  /** Takes a scan from a laser at this x, y and yaw, and learns a set that holds the state. */
  public Update update(Beams beams, double[] ranges, double[] pose, double[] state) {
    Scan scan =
        Scan.even(
            pose,
            beams.angleMin(),
            beams.angleIncrement(),
            ranges,
            beams.rangeMin(),
            beams.rangeMax(),
            Place.of("the scan"));
    boolean usable =
        state.length == problem.stateCount() && Arrays.stream(state).allMatch(Double::isFinite);
    Following.ScanResult answer = following.next(scan, usable ? problem.withinTurn(state) : state);
    return new Update(new ResultHandle(answer.result()), answer.spoilt());
  }

  /**
   * Returns a factor for a log's lengths, or refuses it.
   *
   * @param option what the error calls it
   */
  public static double checkScale(double factor, String option) {
    LengthScale.check(factor, Place.of(option));
    return factor;
  }

  /** Opens a log's file. */
  public static InputStream open(Path log) {
    return TextFile.open(log);
  }

  /**
   * Answers every scan of a log, good or bad, and closes it. The robot is where its laser is, with
   * all its other states zero.
   *
   * @param source names the log in errors
   * @param scale multiplies its ranges and positions
   */
  public void replay(InputStream log, String source, OptionalDouble scale, AnswerSink sink)
      throws IOException {
    List<Range> states = problem.model().states();
    LengthScale lengths =
        new LengthScale(
            scale,
            axes.stream()
                .map(name -> states.get(problem.stateNames().indexOf(name)).enclosure())
                .toList());
    try (ScanReader reader = new ScanReader(log, source, lengths, radius, null)) {
      long count = 0;
      for (Answer answer; (answer = next(reader, ++count)) != null; ) {
        sink.accept(answer);
      }
    }
  }

  private @Nullable Answer next(ScanReader reader, long number) {
    try {
      return reader.next().map(scan -> answer(scan, number)).orElse(null);
    } catch (BadInputException e) {
      String fault = String.valueOf(e.getMessage());
      ScanReport line =
          new ScanReport(
              number,
              "invalid",
              fault,
              isSpoilt(),
              following.alpha(),
              0,
              new double[0],
              0,
              List.of());
      return new Answer(line.json(), false, Optional.of(fault));
    }
  }

  private Answer answer(Scan scan, long number) {
    long start = System.nanoTime();
    Following.ScanResult answer = following.next(scan);
    Certificate result = answer.result();
    ScanReport line =
        new ScanReport(
            number,
            ResultFile.word(result.status()),
            result.reason(),
            answer.spoilt(),
            result.alpha(),
            result.volume(),
            scan.pose(),
            (System.nanoTime() - start) / 1e6,
            result.pieces());
    return new Answer(line.json(), result.status() == Verdict.PROVED, Optional.empty());
  }
}
