package org.polycbf.internal.result;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.BadInputException;
import org.polycbf.Verdict;
import org.polycbf.internal.check.Claim;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.measure.Membership;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Curves;
import org.polycbf.internal.model.Feedback;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.RateLimits;
import org.polycbf.internal.model.Step;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.number.Rational;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.problem.PrecisionCheck;
import org.polycbf.internal.problem.SensorFile;
import org.polycbf.internal.search.Answer;

/**
 * A problem, a safe set for it, and what is known about that set. It is proved only if it was made
 * from proofs of its own pieces, or read from a file that says so and is unedited.
 */
public final class Certificate {
  private final Definition problem;
  private final Verdict status;
  private final String method;
  private final Alpha alpha;
  private final double volume;
  private final OptionalDouble volumeError;
  private final List<double[]> starts;
  private final List<double[]> startsLeftOut;
  private final List<Barrier> pieces;
  private final Optional<Counterexample> counterexample;
  private final String reason;

  /** Believes the status, so outside this class only the reader of result files calls it. */
  Certificate(
      Definition problem,
      Verdict status,
      String method,
      Alpha alpha,
      double volume,
      List<double[]> starts,
      List<double[]> startsLeftOut,
      List<Barrier> pieces,
      Optional<Counterexample> counterexample,
      String reason) {
    this.problem = problem;
    this.status = status;
    this.method = method;
    this.alpha = alpha;
    this.volume = Double.isFinite(volume) ? volume : 0;
    this.starts = List.copyOf(starts);
    this.startsLeftOut = List.copyOf(startsLeftOut);
    this.pieces = List.copyOf(pieces);
    this.counterexample = counterexample;
    this.reason = reason;
    volumeError = OptionalDouble.empty();
  }

  private Certificate(Certificate other, Definition problem, OptionalDouble volumeError) {
    this.problem = problem;
    this.volumeError = volumeError;
    status = other.status;
    method = other.method;
    alpha = other.alpha;
    volume = other.volume;
    starts = other.starts;
    startsLeftOut = other.startsLeftOut;
    pieces = other.pieces;
    counterexample = other.counterexample;
    reason = other.reason;
  }

  /**
   * Records the prover's answers, one for each piece. The pieces and alpha are those of their
   * claims, and the worst answer stands for all.
   *
   * @throws BadInputException if a piece is empty or has no interior, or no filter could keep the
   *     set: for want of {@link PrecisionCheck}, of the same limits on the rates throughout, or of
   *     knowing which piece holds the state
   * @throws IllegalArgumentException if a claim is about another model or alpha, or a piece hands
   *     over to one that does not come before it
   */
  public static Certificate of(
      Definition problem, String method, List<Answer> given, double volume, List<double[]> starts) {
    List<Answer> answers = List.copyOf(given);
    Alpha alpha = answers.get(0).claim().alpha();
    if (!answers.stream().allMatch(answer -> isAbout(answer.claim(), problem.model(), alpha))) {
      throw new IllegalArgumentException("an answer is about another model or alpha");
    }
    List<Claim> claims = answers.stream().map(Answer::claim).toList();
    for (int k = 0; k < answers.size(); k++) {
      if (answers.get(k) instanceof Answer.Proved proved
          && !claims.subList(0, k).containsAll(proved.proof().heirs())) {
        throw new IllegalArgumentException("a piece hands over to one that is not before it");
      }
    }
    List<Barrier> pieces = answers.stream().map(answer -> answer.claim().barrier()).toList();
    if (pieces.size() > 1
        && pieces.stream()
            .anyMatch(piece -> piece.estimate().filter(Step.Estimate::isUncertain).isPresent())) {
      throw new BadInputException(Feedback.ONE_PIECE);
    }
    List<Class<?>> order =
        List.of(
            Answer.Degenerate.class,
            Answer.Refuted.class,
            Answer.Undecided.class,
            Answer.Proved.class);
    int worst =
        IntStream.range(0, answers.size())
            .boxed()
            .min(Comparator.comparingInt(k -> order.indexOf(answers.get(k).getClass())))
            .orElseThrow();
    Answer answer = cautious(answers.get(worst), problem.written().caution());
    String where = pieces.size() > 1 ? "in piece " + (worst + 1) + ", " : "";
    if (answer instanceof Answer.Degenerate degenerate) {
      throw new BadInputException(where + degenerate.reason());
    }
    Verdict status = answer instanceof Answer.Proved ? Verdict.PROVED : Verdict.UNDECIDED;
    if (status == Verdict.PROVED) {
      PrecisionCheck.require(problem, alpha);
      Filters.model(problem, pieces);
    }
    Optional<Counterexample> counterexample = Optional.empty();
    if (answer instanceof Answer.Refuted refuted) {
      status = Verdict.REFUTED;
      counterexample = Optional.of(new Counterexample(refuted.state(), where + refuted.reason()));
    }
    String reason = answer instanceof Answer.Undecided undecided ? where + undecided.reason() : "";
    return new Certificate(
        problem,
        status,
        method,
        alpha,
        volume,
        starts,
        leftOut(pieces, starts),
        pieces,
        counterexample,
        reason);
  }

  /** Where the proved model asks more than the user's, that it cannot be kept refutes nothing. */
  private static Answer cautious(Answer answer, String caution) {
    return answer instanceof Answer.Refuted refuted && refuted.allowed() && !caution.isEmpty()
        ? new Answer.Undecided(
            refuted.claim(),
            refuted.point(),
            refuted.reason() + ". But the proof asks more than the problem does: " + caution)
        : answer;
  }

  /**
   * A claim may keep clear of more sensors than the problem has, as that of a laser's scan does.
   */
  private static boolean isAbout(Claim claim, Model model, Alpha alpha) {
    return claim.alpha().equals(alpha)
        && claim.model().sensors().containsAll(model.sensors())
        && claim.model().withSensors(model.sensors()).equals(model);
  }

  /** Records a set that the prover has not answered for. */
  public static Certificate undecided(
      Definition problem,
      String method,
      Alpha alpha,
      List<Barrier> pieces,
      List<double[]> starts,
      String reason) {
    return new Certificate(
        problem,
        Verdict.UNDECIDED,
        method,
        alpha,
        0,
        starts,
        leftOut(pieces, starts),
        pieces,
        Optional.empty(),
        reason);
  }

  /** Records that learning found no safe set, and the likely cause. */
  public static Certificate none(Definition problem, String method, Alpha alpha, String reason) {
    List<double[]> starts = problem.model().starts();
    return new Certificate(
        problem,
        Verdict.NONE,
        method,
        alpha,
        0,
        starts,
        starts,
        List.of(),
        Optional.empty(),
        reason);
  }

  /**
   * Returns this result with the same sensor files, found somewhere else.
   *
   * @throws BadInputException if their hashes differ
   */
  public Certificate withSensorFiles(List<SensorFile> files) {
    if (!hashes(files).equals(hashes(problem.sensorFiles()))) {
      throw new BadInputException("the result is for other sensor files");
    }
    return new Certificate(this, problem.withSensorFiles(files), volumeError);
  }

  /** Returns this result with its volume's standard error, as a share of that volume. */
  public Certificate withVolumeError(double error) {
    return new Certificate(this, problem, OptionalDouble.of(error));
  }

  /** Returns that error, which is zero for an exact volume. No file records it. */
  public OptionalDouble volumeError() {
    return volumeError;
  }

  public Definition problem() {
    return problem;
  }

  public Verdict status() {
    return status;
  }

  /** Returns what found the set. */
  public String method() {
    return method;
  }

  public Alpha alpha() {
    return alpha;
  }

  /** Returns that of the union of the pieces, within the state box; 0 if it is unknown. */
  public double volume() {
    return volume;
  }

  /** Returns the states that the learner was asked to hold. */
  public List<double[]> starts() {
    return starts;
  }

  /** Returns those of them that no piece holds. */
  public List<double[]> startsLeftOut() {
    return startsLeftOut;
  }

  public List<Barrier> pieces() {
    return pieces;
  }

  /** Returns one if the status is refuted. */
  public Optional<Counterexample> counterexample() {
    return counterexample;
  }

  /** Returns the limits that the filter adds on the states' rates, which all pieces share. */
  public List<RateLimits.Limit> rateLimits() {
    return pieces().stream()
        .findFirst()
        .flatMap(Barrier::rateLimits)
        .map(RateLimits::limits)
        .orElse(List.of());
  }

  /** Returns why the status is undecided or none; otherwise it is empty. */
  public String reason() {
    return reason;
  }

  /** Returns why the status is not proved, whichever status it is; empty if it is proved. */
  public String why() {
    return counterexample.map(Counterexample::reason).orElse(reason);
  }

  /**
   * Returns the pieces with their columns in the order of another problem's states, and without
   * their step conditions, which belong to this problem. One that has a reduction is kept whole if
   * the variables and the kind of loop are the same, since it cannot be proved without it.
   *
   * @throws BadInputException if there are none, or the states' names differ
   */
  public List<Barrier> piecesFor(Definition other) {
    List<String> names = problem.stateNames();
    List<String> wanted = other.stateNames();
    if (!Set.copyOf(names).equals(Set.copyOf(wanted))) {
      throw new BadInputException(
          "the earlier result has the states " + names + ", but the problem has " + wanted);
    }
    if (pieces.isEmpty()) {
      throw new BadInputException("the earlier result holds no set to start from");
    }
    if (pieces.stream().anyMatch(piece -> piece.curves().isPresent())) {
      throw new BadInputException(
          "the earlier result is curved, and only plain pieces can be grown further");
    }
    if (pieces.stream().anyMatch(piece -> piece.lifting().isPresent())) {
      throw new BadInputException(
          "the earlier result is lifted, and only plain pieces can be grown further");
    }
    if (pieces.size() == 1 && pieces.get(0).reduction().isPresent() && isShapedLike(other)) {
      return pieces;
    }
    List<Integer> columns =
        Stream.concat(wanted.stream().map(names::indexOf), Stream.of(names.size())).toList();
    return pieces.stream()
        .map(piece -> piece.rows().stream().map(row -> columns.stream().map(row::get).toList()))
        .map(rows -> new Barrier(rows.toList()))
        .toList();
  }

  private boolean isShapedLike(Definition other) {
    Model ours = problem.model();
    Model theirs = other.model();
    return problem.stateNames().equals(other.stateNames())
        && ours.inputCount() == theirs.inputCount()
        && ours.period().isPresent() == theirs.period().isPresent()
        && ours.feedback().isIdeal() == theirs.feedback().isIdeal();
  }

  private static List<Map<String, String>> hashes(List<SensorFile> files) {
    return files.stream().map(SensorFile::hashes).toList();
  }

  private static List<double[]> leftOut(List<Barrier> pieces, List<double[]> starts) {
    return starts.stream()
        .filter(start -> pieces.stream().noneMatch(piece -> holds(piece, start)))
        .toList();
  }

  /**
   * Decides for the decimals that a result file gives as the state: exactly, unless it is lifted.
   */
  private static boolean holds(Barrier piece, double[] state) {
    if (piece.lifting().isPresent()) {
      return new Membership(piece).holds(state);
    }
    Rational[] exact =
        Arrays.stream(state).mapToObj(x -> Rational.of(Decimals.of(x))).toArray(Rational[]::new);
    List<Expr> heights =
        Calculus.substitute(
            piece.curves().map(Curves::heights).orElse(List.of()), i -> Expr.number(exact[i]));
    return piece.halfspaces().stream().allMatch(row -> row.height(exact).signum() >= 0)
        && new Tape(heights).enclose().stream().allMatch(height -> height.low() >= 0);
  }
}
