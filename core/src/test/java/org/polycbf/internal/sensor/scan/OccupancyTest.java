package org.polycbf.internal.sensor.scan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.measure.Clearance;
import org.polycbf.internal.model.Sensed;

class OccupancyTest {
  private static final int[] AXES = {0, 1};
  private static final double TURN = 2 * Math.PI;

  /** The wedge rule, as plainly as it can be put. */
  private static final class Plain {
    final Scan scan;
    final double clear;
    final List<double[]> wedges = new ArrayList<>();

    Plain(Scan scan, double clear) {
      this.scan = scan;
      this.clear = clear;
      List<double[]> beams =
          IntStream.range(0, scan.ranges().length)
              .mapToObj(i -> new double[] {turned(scan.angles()[i]), scan.ranges()[i]})
              .sorted(Comparator.comparingDouble(beam -> beam[0]))
              .toList();
      for (int k = 0; k < beams.size(); k++) {
        double[] one = beams.get(k);
        double[] next = beams.get((k + 1) % beams.size());
        wedges.add(new double[] {one[0], turned(next[0] - one[0]), Math.min(one[1], next[1])});
      }
      double median = wedges.stream().mapToDouble(w -> w[1]).sorted().toArray()[beams.size() / 2];
      wedges.removeIf(wedge -> wedge[1] > 4 * median);
    }

    boolean sees(double x, double y) {
      double range = Math.hypot(x - scan.pose()[0], y - scan.pose()[1]);
      double angle = Math.atan2(y - scan.pose()[1], x - scan.pose()[0]) - scan.pose()[2];
      return range <= clear
          || wedges.stream().anyMatch(w -> range <= w[2] && turned(angle - w[0]) <= w[1]);
    }

    static double turned(double angle) {
      return angle - TURN * Math.floor(angle / TURN);
    }
  }

  @Test
  void cellsAreFreeOnlyWhereTheWedgeRuleSaysAndNearlyEverywhereThatItDoes() {
    Random random = new Random(2);
    int seen = 0;
    int free = 0;
    int confirmed = 0;
    int unseen = 0;
    for (int trial = 0; trial < 60; trial++) {
      double clear = trial % 2 * 0.3;
      double width = trial % 3 == 0 ? 0.1 : 0.004;
      List<Scan> scans = IntStream.rangeClosed(0, trial % 4).mapToObj(k -> scan(random)).toList();
      List<Plain> plain = scans.stream().map(scan -> new Plain(scan, clear)).toList();
      Occupancy cells = new Occupancy(scans.get(0).pose(), width, clear, 100);
      scans.forEach(cells::add);
      Sensed sensed = cells.whole(AXES, 0, at -> false);
      ScanCollisionCheck evidence = new ScanCollisionCheck(scans, clear, 0);
      for (int k = 0; k < 2000; k++) {
        double[] at = random.doubles(2, -2.5, 2.5).toArray();
        boolean isSeen = plain.stream().anyMatch(view -> view.sees(at[0], at[1]));
        boolean isFree = sensed.free().test(sensed.position(at));
        boolean isConfirmed = evidence.forbids(at[0], at[1]);
        assertThat(isSeen ? isConfirmed : isFree).as("trial %d, point %d", trial, k).isFalse();
        seen += isSeen && width < 0.1 ? 1 : 0;
        free += isFree && width < 0.1 ? 1 : 0;
        unseen += isSeen ? 0 : 1;
        confirmed += isConfirmed ? 1 : 0;
      }
      Scan last = scans.get(scans.size() - 1);
      for (int beam = 0; beam < last.ranges().length; beam++) {
        double[] at = {
          last.pose()[0] + last.ranges()[beam] * Math.cos(last.heading(beam)),
          last.pose()[1] + last.ranges()[beam] * Math.sin(last.heading(beam))
        };
        assertThat(sensed.free().test(sensed.position(at))).isFalse();
      }
    }
    assertThat(free).isGreaterThan(seen * 96 / 100).isGreaterThan(5000);
    assertThat(confirmed).isEqualTo(unseen);
  }

  @Test
  void theNewestScanWinsAndABeamWithNoReturnChangesNothing() {
    Occupancy cells = new Occupancy(new double[2], 0.125, 0, 100);
    double[][] corners = {{0.95, 0.05}, {0.95, -0.05}, {1.05, 0.05}, {1.05, -0.05}};
    cells.add(ring(3, 3));
    cells.add(ring(3, Double.NaN));
    assertThat(Arrays.asList(corners)).allMatch(at -> Clearance.of(view(cells), at) > 0);

    cells.add(ring(3, 1));
    cells.add(ring(3, Double.NaN));
    assertThat(Arrays.asList(corners)).allMatch(at -> Clearance.of(view(cells), at) < 0);

    cells.add(ring(3, 3));
    assertThat(Arrays.asList(corners)).allMatch(at -> Clearance.of(view(cells), at) > 0);
  }

  @Test
  void anObjectTooCloseToMeasureBlocksItsBeamBeyondTheClearDisc() {
    Occupancy cells = new Occupancy(new double[2], 0.01, 0.2, 100);
    cells.add(ring(3, 3));
    cells.add(ring(3, Double.NEGATIVE_INFINITY));

    assertThat(List.of(0.21, 0.35, 0.49)).allMatch(x -> Clearance.of(view(cells), at(x, 0)) < 0);
    assertThat(List.of(0.15, 0.6)).allMatch(x -> Clearance.of(view(cells), at(x, 0)) > 0);
  }

  @Test
  void onlyAReturnThatNoLaterScanSawThroughIsConfirmed() {
    List<Scan> scans = List.of(ring(3, 3), ring(3, 1));

    assertThat(new ScanCollisionCheck(scans, 0, 0.2).forbids(1, 0.199)).isTrue();
    assertThat(new ScanCollisionCheck(scans, 0, 0.2).forbids(1, 0.201)).isFalse();
    assertThat(new ScanCollisionCheck(List.of(ring(3, 1), ring(3, 3)), 0, 0.2).forbids(1, 0))
        .isFalse();
    assertThat(new ScanCollisionCheck(scans, 0, 0.2).forbids(0, 2.801)).isTrue();
    assertThat(new ScanCollisionCheck(scans, 0, 0.2).forbids(0, 2.799)).isFalse();
  }

  @Test
  void aWindowsEdgeIsBlockedAndLaterScansLeaveItAlone() {
    Occupancy cells = new Occupancy(new double[2], 0.01, 0, 100);
    cells.add(ring(3, 3));
    Sensed window = cells.window(at(-1, -0.5), at(1.5, 2), AXES, 0);
    cells.add(ring(0.2, 0.2));

    assertThat(Clearance.of(window, at(0, 0))).isBetween(0.499, 0.511);
    assertThat(Clearance.of(window, at(1.4, 1))).isBetween(0.099, 0.111);
    assertThat(Clearance.of(window, at(0.2, 0))).isPositive();
    assertThat(Clearance.of(window, at(2, 0))).isNegative();
  }

  private static double[] at(double x, double y) {
    return new double[] {x, y};
  }

  private static Sensed view(Occupancy cells) {
    return cells.window(at(-5, -5), at(5, 5), AXES, 0);
  }

  /** Returns a scan of a round room, with another reading straight ahead. */
  private static Scan ring(double range, double ahead) {
    double[] ranges = new double[360];
    Arrays.setAll(ranges, beam -> beam == 0 ? ahead : range);
    return Scan.even(
        new double[3], 0, TURN / 360, ranges, Math.min(0.5, range), 9, Place.of("ring"));
  }

  /** Returns a scan with uneven beams in no order, gaps, and beams with no return. */
  private static Scan scan(Random random) {
    int beams = 11 + 2 * random.nextInt(20);
    double view = random.nextBoolean() ? Math.PI : 1.5;
    double[] ranges = random.doubles(beams, 0, 2.5).map(r -> r < 0.2 ? Double.NaN : r).toArray();
    double[] pose = {random.nextDouble(-1, 1), random.nextDouble(-1, 1), random.nextDouble(-7, 7)};
    return new Scan(
        pose, random.doubles(beams, -view, view).toArray(), ranges, 0, Place.of("scan"));
  }
}
