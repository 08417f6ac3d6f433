package org.polycbf;

import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.polycbf.internal.service.CeilingHandle;
import org.polycbf.internal.service.CeilingService;
import org.polycbf.internal.service.LearningSettings;
import org.polycbf.internal.service.ProblemOrResult;

/**
 * How to learn or verify. It is immutable: start from {@link #defaults}, and each {@code with}
 * method returns a changed copy, or throws {@link BadInputException} for a value out of range.
 * Verifying uses only the time limit, and bounding that, the seed and the threads.
 */
public final class Options {
  /** A way to find a safe set. More may be added, so a switch over these needs a default. */
  public enum Method {
    /** The best that polycbf has. */
    AUTO,
    /** The method of Liang and Lo, from the first start alone. It refuses a period. */
    PAPER
  }

  /** A kind of set. More may be added, so a switch over these needs a default. */
  public enum Shape {
    /** Polytopes in the states. */
    PLANES,
    /** One quadratic row. */
    ELLIPSOID,
    /** Whatever is largest. Vehicles, arms and teams of robots need this. */
    ANY
  }

  private final Method method;
  private final int samples;
  private final long seed;
  private final int threads;
  private final Duration timeLimit;
  private final int facets;
  private final int pieces;
  private final @Nullable Result from;
  private final @Nullable Shape shape;

  private Options(
      Method method,
      int samples,
      long seed,
      int threads,
      Duration timeLimit,
      int facets,
      int pieces,
      @Nullable Result from,
      @Nullable Shape shape) {
    this.method = method;
    this.samples = samples;
    this.seed = seed;
    this.threads = threads;
    this.timeLimit = timeLimit;
    this.facets = facets;
    this.pieces = pieces;
    this.from = from;
    this.shape = shape;
  }

  /** Returns the options that the command line has when given no flags. */
  public static Options defaults() {
    int cores = Runtime.getRuntime().availableProcessors();
    return new Options(
        Method.AUTO, 200, 0, cores, ChronoUnit.FOREVER.getDuration(), 0, 1, null, null);
  }

  /** Chooses the learner. The default is {@link Method#AUTO}. */
  public Options withMethod(Method method) {
    return new Options(
        Objects.requireNonNull(method),
        samples,
        seed,
        threads,
        timeLimit,
        facets,
        pieces,
        from,
        shape);
  }

  /**
   * Sets about how many grid states {@link Method#PAPER} uses, from 1 up. The default is 200, and
   * learning refuses over 100,000 with that method.
   */
  public Options withSamples(int samples) {
    return new Options(
        method,
        positive("samples", samples),
        seed,
        threads,
        timeLimit,
        facets,
        pieces,
        from,
        shape);
  }

  /**
   * Seeds every random choice. The default is 0. The same problem and seed give the same result,
   * unless a time limit or an interrupt cuts the work short.
   */
  public Options withSeed(long seed) {
    return new Options(method, samples, seed, threads, timeLimit, facets, pieces, from, shape);
  }

  /**
   * Sets the most threads to learn with, from 1 up, which changes no result. The default is one for
   * each core.
   */
  public Options withThreads(int threads) {
    return new Options(
        method,
        samples,
        seed,
        positive("threads", threads),
        timeLimit,
        facets,
        pieces,
        from,
        shape);
  }

  /**
   * Sets a positive time after which learning returns the best set proved so far, and verifying
   * returns {@link Verdict#UNDECIDED}. By default there is none, but bounding then takes 20
   * seconds.
   */
  public Options withTimeLimit(Duration timeLimit) {
    if (timeLimit.isNegative() || timeLimit.isZero()) {
      throw new BadInputException("the time limit must be positive, but is " + timeLimit);
    }
    return new Options(method, samples, seed, threads, timeLimit, facets, pieces, from, shape);
  }

  /**
   * Sets the most facets that a piece may have. Learning refuses a number that is not above the
   * number of states, and any with {@link Method#PAPER}. By default it keeps all that add volume.
   */
  public Options withFacets(int facets) {
    return new Options(
        method, samples, seed, threads, timeLimit, positive("facets", facets), pieces, from, shape);
  }

  /**
   * Sets the most pieces that the set may have, from 1 up. A union of overlapping pieces can reach
   * round obstacles. The default is 1, and learning refuses more with {@link Method#PAPER}.
   */
  public Options withPieces(int pieces) {
    return new Options(
        method, samples, seed, threads, timeLimit, facets, positive("pieces", pieces), from, shape);
  }

  /**
   * Starts from the set of an earlier result, which need not be safe for the new problem. Learning
   * refuses one that has no set or whose states have other names, and any with {@link
   * Method#PAPER}. The order of the states may differ.
   */
  public Options withFrom(Result earlier) {
    return new Options(
        method,
        samples,
        seed,
        threads,
        timeLimit,
        facets,
        pieces,
        Objects.requireNonNull(earlier),
        shape);
  }

  /**
   * Chooses the kind of set, in place of the problem's {@code shape}. With neither, it is {@link
   * Shape#PLANES}, or {@link Shape#ANY} where a state wraps. {@link Method#PAPER} refuses all but
   * planes.
   */
  public Options withShape(Shape shape) {
    return new Options(
        method,
        samples,
        seed,
        threads,
        timeLimit,
        facets,
        pieces,
        from,
        Objects.requireNonNull(shape));
  }

  LearningSettings settings() {
    return new LearningSettings(
        method.name(),
        samples,
        seed,
        threads,
        facets,
        pieces,
        Optional.ofNullable(from).map(Result::handle),
        Optional.ofNullable(shape).map(Shape::name),
        false);
  }

  CeilingHandle bound(ProblemOrResult input) {
    input.problem().readSensors();
    Options limited =
        timeLimit.equals(ChronoUnit.FOREVER.getDuration())
            ? withTimeLimit(Duration.ofSeconds(CeilingService.USUAL_SECONDS))
            : this;
    return CeilingService.bound(input, seed, threads, lower -> {}, limited.startClock());
  }

  /** Returns what turns true at the time limit from now, or when this thread is interrupted. */
  BooleanSupplier startClock() {
    long start = System.nanoTime();
    double limit = 1e9 * timeLimit.getSeconds() + timeLimit.getNano();
    Thread caller = Thread.currentThread();
    AtomicBoolean passed = new AtomicBoolean();
    return () -> {
      if (caller.isInterrupted() || System.nanoTime() - start >= limit) {
        passed.set(true);
      }
      return passed.get();
    };
  }

  private static int positive(String name, int value) {
    if (value < 1) {
      throw new BadInputException(name + " must be at least 1, but is " + value);
    }
    return value;
  }
}
