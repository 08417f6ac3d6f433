package org.polycbf.internal.sensor.cloud;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.polycbf.internal.expr.Constant;
import org.polycbf.internal.measure.Clearance;
import org.polycbf.internal.model.Sensed;
import org.polycbf.internal.number.Rational;
import org.polycbf.internal.sensor.Reading;

class SampleTableTest {
  @TempDir Path folder;

  private Reading read(String text, String... spacing) throws IOException {
    return SampleTable.read(
        Files.writeString(folder.resolve("samples.csv"), text),
        List.of("p", "v", "a").subList(0, spacing.length),
        Arrays.stream(spacing).map(s -> Constant.of(Rational.of(new BigDecimal(s)))).toList(),
        List.of(),
        List.of());
  }

  private static boolean allows(Sensed sensed, double... state) {
    return Clearance.of(sensed, state) > 0;
  }

  @Test
  void decidesCellsFromTheDecimals() throws IOException {
    // In doubles (0.35 - 0.2) / 0.1 is below 1.5, and the last sample is 0.75.
    Sensed sensed = read("0.2\n0.35\n0.74999999999999999999\n-0.05", "0.1").sensed();
    for (int cell = -3; cell < 10; cell++) {
      assertThat(allows(sensed, cell / 10.0))
          .as("cell %d", cell)
          .isEqualTo(Set.of(0, 2, 4, 7).contains(cell));
    }
  }

  @Test
  void boxesAreTheEmptyCellsBesideAllowedOnes() throws IOException {
    Random random = new Random(3);
    Set<List<Integer>> cells = new HashSet<>(Set.of(List.of(0, 0, 0)));
    StringBuilder text = new StringBuilder("a,note,p,v\n30,first,10,20\n");
    for (int k = 0; k < 400; k++) {
      List<Integer> cell = random.ints(3, -3, 4).boxed().toList();
      cells.add(cell);
      text.append(30 + 4 * (cell.get(2) + random.nextDouble(-0.49, 0.49))).append(",,");
      text.append(10 + cell.get(0)).append(',').append(20 + 2 * cell.get(1)).append('\n');
    }
    Set<List<Integer>> border = new HashSet<>();
    for (List<Integer> cell : cells) {
      for (int side = 0; side < 6; side++) {
        List<Integer> next = new ArrayList<>(cell);
        next.set(side % 3, cell.get(side % 3) + (side < 3 ? 1 : -1));
        border.add(next);
      }
    }
    border.removeAll(cells);

    Reading reading = read(text + "nan,,1,1", "1", "2", "4");
    List<List<Integer>> boxes = new ArrayList<>();
    reading
        .sensed()
        .boxes()
        .walk(
            new double[3],
            (low, high, single) ->
                !single
                    || boxes.add(
                        List.of(
                            (int) (low[0] + 0.5),
                            (int) (low[1] + 1) / 2,
                            (int) (high[2] - 2) / 4)));
    assertThat(boxes).containsExactlyInAnyOrderElementsOf(border);
    assertThat(cells)
        .allMatch(
            c -> allows(reading.sensed(), 10 + c.get(0), 20 + 2 * c.get(1), 30 + 4 * c.get(2)));
    assertThat(allows(reading.sensed(), 1e30, 20, 30)).isFalse();
    assertThat(reading.summary())
        .isEqualTo("401 samples in " + cells.size() + " cells; dropped 1 not finite");
  }

  @Test
  void refusesTablesThatDoNotFitTheStates() {
    assertThatThrownBy(() -> read("1,2,3", "1", "1")).hasMessageContainingAll("line 1", "2 states");
    assertThatThrownBy(() -> read("p,w\n1,2", "1", "1")).hasMessageContaining("state v");
    assertThatThrownBy(() -> read("p,v\n", "1", "1")).hasMessageContaining("empty");
    assertThatThrownBy(() -> read("0\n1e12", "1")).hasMessageContainingAll("line 2", "too fine");
  }
}
