package org.polycbf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.polycbf.internal.learn.run.Settings;
import org.polycbf.internal.model.Deadline;

class PolycbfTest {
  private static final Problem DRIFT =
      Problem.parse(
          "{states: {x: [-0.1, 0.1]}, inputs: {u: [-1, 1]}, dynamics: {x: u}, alpha: 1/3}");
  private static final double[][] A = {{1}, {-1}};

  @Test
  void doublesMeanTheirShortDecimals() {
    // The double nearest to 0.1 is above it, and so outside the state box.
    assertThat(Polycbf.verify(DRIFT, A, new double[] {0.1, 0.1}).status())
        .isEqualTo(Verdict.PROVED);
    Result wider = Polycbf.verify(DRIFT, A, new double[] {0.1, Math.nextUp(0.1)});
    assertThat(wider.status()).isEqualTo(Verdict.REFUTED);
    assertThat(wider.counterexample()).isPresent();
    assertThatThrownBy(wider::filter).hasMessageContainingAll("refuted", "unprovedFilter");
    assertThat(wider.unprovedFilter().margin(new double[] {0})).isPositive();
  }

  @Test
  void anEditedResultHasNoFilterUntilItIsVerified(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("r.json");
    Polycbf.verify(DRIFT, A, new double[] {0.05, 0.1}).write(file);
    Files.writeString(file, Files.readString(file).replace("0.05", "0.06"));
    Result edited = Result.read(file);
    assertThatThrownBy(edited::filter).hasMessageContaining("edited");
    Result again = Polycbf.verify(edited);
    assertThat(again.status()).isEqualTo(Verdict.PROVED);
    assertThat(again.pieces().get(0).b()).containsExactly(0.06, 0.1);
    assertThat(again.alpha()).isEqualTo("(1/3)*h");
  }

  @Test
  void refusesBadArguments() {
    assertThatThrownBy(() -> Polycbf.verify(DRIFT, A, new double[] {1}))
        .isInstanceOf(BadInputException.class);
    assertThatThrownBy(() -> Polycbf.verify(DRIFT, A, new double[] {1, Double.NaN}))
        .isInstanceOf(BadInputException.class);
    assertThatThrownBy(() -> Options.defaults().withThreads(0))
        .isInstanceOf(BadInputException.class);
    assertThatThrownBy(() -> Options.defaults().withTimeLimit(Duration.ZERO))
        .isInstanceOf(BadInputException.class);
    assertThatThrownBy(() -> Options.defaults().withFrom(null))
        .isInstanceOf(NullPointerException.class);
    assertThatThrownBy(() -> Options.defaults().withMethod(null))
        .isInstanceOf(NullPointerException.class);
  }

  @Test
  void anyNumberOfThreadsMayBeOffered() {
    assertThat(Polycbf.learn(DRIFT, Options.defaults().withThreads(Integer.MAX_VALUE)).status())
        .isEqualTo(Verdict.PROVED);
  }

  @Test
  void changingAnArrayChangesNoResult() {
    double[] b = {0.05, 0.1};
    Result.Piece piece = Polycbf.verify(DRIFT, A, b).pieces().get(0);
    b[0] = piece.b()[1] = piece.a()[0][0] = 7;

    assertThat(piece.a()).isDeepEqualTo(new double[][] {{1}, {-1}});
    assertThat(piece.b()).containsExactly(0.05, 0.1);
  }

  @Test
  void anEarlierResultFollowsItsStatesIntoANewOrder() {
    String text =
        "{states: {%s: [-9, 9], %s: [-9, 9], %s: [-9, 9]}, dynamics: {x: -x, y: -y, z: -z}}";
    Result earlier =
        Polycbf.verify(
            Problem.parse(text.formatted("x", "y", "z")),
            new double[][] {{1, 2, 3}},
            new double[] {4});
    Options options = Options.defaults().withFacets(4).withFrom(earlier).withSeed(1);

    Settings settings =
        options.settings().checked(Problem.parse(text.formatted("y", "z", "x")).handle());

    assertThat(settings.facets()).isEqualTo(4);
    assertThat(settings.from().get(0).a()[0]).containsExactly(2, 3, 1);
    assertThat(settings.from().get(0).b()).containsExactly(4);
    assertThatThrownBy(() -> Polycbf.learn(DRIFT, options)).hasMessageContaining("[x, y, z]");
  }

  @Test
  void learningRefusesOptionsThatDoNotSuit() {
    Options paper = Options.defaults().withMethod(Options.Method.PAPER);
    Result earlier = Polycbf.verify(DRIFT, A, new double[] {0.1, 0.1});
    for (Options options :
        List.of(Options.defaults().withFacets(1), paper.withFacets(9), paper.withFrom(earlier))) {
      assertThatThrownBy(() -> Polycbf.learn(DRIFT, options)).isInstanceOf(BadInputException.class);
    }
  }

  @Test
  void anInterruptEndsTheWorkForGood() {
    Deadline deadline = Options.defaults().startClock()::getAsBoolean;
    assertThat(deadline.passed()).isFalse();
    Thread.currentThread().interrupt();
    boolean noticed = deadline.passed();
    assertThat(Thread.interrupted()).isTrue();
    assertThat(noticed && deadline.passed()).isTrue();
  }
}
