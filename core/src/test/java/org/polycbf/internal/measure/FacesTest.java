package org.polycbf.internal.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.polycbf.internal.geometry.TooLargeException;

class FacesTest {
  @Test
  void aFullTableRefusesMoreAndStillFindsWhatItHolds() {
    double[] point = new double[64];
    try (Faces faces = new Faces(point.length)) {
      assertThatThrownBy(
              () -> {
                for (int k = 0; k < 1_000_000; k++) {
                  faces.name(faces.add(k, point, Faces.NONE, point), 7919L * k);
                }
              })
          .isInstanceOf(TooLargeException.class);
      assertThat(faces.volume(faces.find(7919L * 1234))).isEqualTo(1234);
      assertThat(faces.find(1)).isEqualTo(Faces.NONE);
    }
  }
}
