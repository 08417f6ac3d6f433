package org.polycbf;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.polycbf.internal.service.ProblemHandle;
import org.polycbf.internal.service.SampledLoop;

/**
 * A system, its input limits and its allowed states, all checked. It is immutable. Its sensor files
 * are read once, when they are first needed.
 */
public final class Problem {
  private final ProblemHandle handle;

  Problem(ProblemHandle handle) {
    this.handle = handle;
  }

  /**
   * Reads a problem file, in YAML or JSON.
   *
   * @throws BadInputException if it cannot be read or is not a valid problem
   */
  public static Problem read(Path file) {
    return read(file, Map.of());
  }

  /**
   * Reads a problem file, giving some of its parameters other values.
   *
   * @param overrides a parameter's name to a number, {@code inf} or an expression of earlier ones
   * @throws BadInputException if it cannot be read, is not valid, or has no such parameter
   */
  public static Problem read(Path file, Map<String, String> overrides) {
    return new Problem(ProblemHandle.read(file, overrides));
  }

  /**
   * Reads the text of a problem file. Paths in it start from the current folder.
   *
   * @throws BadInputException if it is not a valid problem
   */
  public static Problem parse(String text) {
    return new Problem(ProblemHandle.parse(text, "the problem", Map.of()));
  }

  /** Returns a builder with nothing in it. */
  public static ProblemBuilder builder() {
    return new ProblemBuilder();
  }

  /** Returns the names of the states, unmodifiable, in the order that every array of states has. */
  public List<String> states() {
    return handle.stateNames();
  }

  /**
   * Returns the names of the inputs, unmodifiable, in the order that every array of inputs has.
   * There may be none.
   */
  public List<String> inputs() {
    return handle.inputNames();
  }

  /**
   * Returns the names of the disturbances, unmodifiable, in the order that every array of them has.
   * There may be none.
   */
  public List<String> disturbances() {
    return handle.disturbanceNames();
  }

  /** Tells whether time goes in steps. The filter is then called once in each. */
  public boolean isDiscrete() {
    return handle.isDiscrete();
  }

  /**
   * Returns the seconds between filter calls that the guarantee needs; empty for a fast loop. For a
   * discrete problem it is the length of a step, if one was given.
   */
  public OptionalDouble period() {
    return handle.loop().stream().mapToDouble(SampledLoop::period).findAny();
  }

  /**
   * Returns a new array with, for each state, the most by which the guarantee lets its reading be
   * wrong either way. It is all zeros if the problem has no noise.
   */
  public double[] noise() {
    return handle.noise();
  }

  /** Returns the seconds from a reading until its input acts, as the guarantee needs; 0 if none. */
  public double delay() {
    return handle.delay();
  }

  /**
   * Returns where the problem probably does not say what was meant, each with its place and the
   * edit that would mend it, in words that may change. As a rule there are none.
   */
  public List<String> warnings() {
    return handle.warnings();
  }

  ProblemHandle handle() {
    return handle;
  }

  /** Returns a short description for logs. Its form may change. */
  @Override
  public String toString() {
    return "Problem[states=" + states() + ", inputs=" + inputs() + "]";
  }
}
