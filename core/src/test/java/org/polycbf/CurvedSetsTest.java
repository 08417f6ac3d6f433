package org.polycbf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What the library shows of curved pieces. */
class CurvedSetsTest {
  private static final Problem SINK =
      Problem.parse("states: {x: [-2, 2], y: [-2, 2]}\ndynamics: {x: -x, y: -y}\nalpha: 1");
  private static final Problem PILLAR =
      Problem.parse(
          """
          states: {x: [-1, 1], y: [-1, 1]}
          inputs: {u: [-1, 1], v: [-1, 1]}
          dynamics: {x: u, y: v}
          avoid: [x^2 + y^2 <= 0.1]
          """);
  private static final Options ANY = Options.defaults().withShape(Options.Shape.ANY);

  @Test
  void rowsGivenAsTextAreProvedMeasuredAndGivenBack() {
    Result result = Polycbf.verify(SINK, List.of("1 - x^2 - 4*y^2"));

    assertThat(result.status()).isEqualTo(Verdict.PROVED);
    assertThat(result.volume()).isCloseTo(Math.PI / 2, within(1e-9));
    assertThat(result.ranges().get(1)).containsExactly(new double[] {-0.5, 0.5}, within(1e-8));
    Result.Piece piece = result.pieces().get(0);
    assertThat(piece.isPlain()).isFalse();
    assertThat(piece.rows()).containsExactly("1 - x^2 - 4*y^2");
    assertThat(piece.hull()).contains("-x + 2", "y + 2");
    assertThatThrownBy(piece::a)
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("curved");
    assertThatThrownBy(piece::b).isInstanceOf(BadInputException.class);
    assertThatThrownBy(() -> Polycbf.learn(SINK, Options.defaults().withFrom(result)))
        .hasMessageContaining("curved");
  }

  @Test
  void rowsThatCannotBeReadAreBadInput() {
    assertThatThrownBy(() -> Polycbf.verify(SINK, List.of("1 - z^2")))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("z");
  }

  @Test
  void aPlainPieceHasRowsAsTextToo() {
    double[][] a = {{1, 0}, {0, 1}, {-0.5, -2}};
    Result.Piece piece = Polycbf.verify(SINK, a, new double[] {0.25, 0.5, 0}).pieces().get(0);

    assertThat(piece.isPlain()).isTrue();
    assertThat(piece.rows()).containsExactly("x + 0.25", "y + 0.5", "-0.5*x - 2*y");
    assertThat(piece.hull()).isEmpty();
  }

  @Test
  void anyShapeIsAdvisedWhereItHelps() {
    Result planes = Polycbf.learn(PILLAR);
    Result any = Polycbf.learn(PILLAR, ANY);

    assertThat(planes.warnings()).anyMatch(text -> text.matches(".*line 4.*--shape any.*"));
    assertThat(any.volume()).isCloseTo(4 - 0.1 * Math.PI, within(0.012));
    assertThat(any.share().orElseThrow()).isBetween(0.99, 1.0);
    assertThat(any.warnings()).isEmpty();
  }

  @Test
  void theLibraryStopsAtPlanesAndSaysSo() {
    Result none = Polycbf.learn(Problem.read(Path.of("../examples/dubins-car.yaml")));

    assertThat(none.reason()).contains("equilibrium", "--shape any");
  }

  @Test
  void piecesAreAdvisedWhereAHullKeepsACurvedPieceSmall() {
    Problem plane = Problem.read(Path.of("../examples/fixed-wing.yaml"));

    assertThat(Polycbf.learn(plane).warnings()).singleElement().asString().contains("--pieces");
  }

  @Test
  void thePapersMethodRefusesOtherShapes() {
    assertThatThrownBy(() -> Polycbf.learn(SINK, ANY.withMethod(Options.Method.PAPER)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("planes");
  }
}
