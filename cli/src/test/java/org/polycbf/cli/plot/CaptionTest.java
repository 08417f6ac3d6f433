package org.polycbf.cli.plot;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.polycbf.cli.options.Assignments;

class CaptionTest {
  @Test
  void linesBreakBetweenNotesOrElseAtSpaces() {
    List<String> notes = List.of("One.", "Two.", "And three.", "At x=-0.3399, y=-0.14.");

    assertThat(Caption.lines(notes, line -> line.length() <= 16))
        .containsExactly("One. Two.", "And three. At", "x=-0.3399,", "y=-0.14.");
  }

  @Test
  void aValueThatManyShareIsGivenOnce() {
    List<String> items = List.of("a=0", "b=0", "c=0", "d=0", "e=1");

    assertThat(Assignments.text(items, "inputs")).isEqualTo("e=1, and 0 for all other inputs");
    assertThat(Assignments.text(items.subList(0, 4), "inputs")).isEqualTo("0 for all inputs");
    assertThat(Assignments.text(items.subList(1, 5), "inputs")).isEqualTo("b=0, c=0, d=0, e=1");
    assertThat(Assignments.text(List.of(), "inputs")).isEmpty();
  }
}
