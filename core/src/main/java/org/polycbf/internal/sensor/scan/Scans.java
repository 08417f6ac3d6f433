package org.polycbf.internal.sensor.scan;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.io.TextFile;
import org.polycbf.internal.sensor.LengthScale;
import org.polycbf.internal.sensor.Reading;

/** Reads a whole file of laser scans. */
public final class Scans {
  private static final int MOST_BEAMS = 20_000_000;

  /** Cells in the median range. A room loses about half a cell along its walls. */
  private static final int FINENESS = 512;

  /** How far a scan frees cells, in median ranges. */
  private static final int HORIZON = 100;

  /**
   * Cells along the edges of all scans, which take the time, and within them, which take memory.
   */
  private static final double MOST_EDGE_CELLS = 4e6;

  private static final double MOST_CELLS = 1e9;

  private Scans() {}

  /**
   * Reads a CSV of angle and range, a dump of LaserScan messages, or a CARMEN log.
   *
   * @param pose the x, y and yaw of the laser, or of the file's frame if the file has poses
   * @param clear the radius of a disc about the laser that is free, whatever it sees
   */
  public static Reading read(
      Path file,
      int[] axes,
      double radius,
      double @Nullable [] pose,
      double clear,
      LengthScale scale) {
    ScanReader reader = new ScanReader(TextFile.open(file), file.toString(), scale, radius, pose);
    List<Scan> scans = all(reader, file);
    double[] returns =
        scans.stream()
            .flatMapToDouble(scan -> Arrays.stream(scan.ranges()))
            .filter(Scan::isReturn)
            .sorted()
            .toArray();
    double typical = Math.max(clear, returns.length == 0 ? 0 : returns[returns.length / 2]);
    if (typical < 1e-9 || typical > 1e9) {
      throw Place.of(file.toString()).error("no beam has a usable return, so nothing is free");
    }
    double width = cellWidth(scans, typical);
    double[] origin = scans.get(0).pose();
    Occupancy occupancy = new Occupancy(origin, width, clear, HORIZON * typical);
    scans.forEach(occupancy::add);
    ScanCollisionCheck collisions = new ScanCollisionCheck(scans, clear, radius);
    long beams = scans.stream().mapToLong(scan -> scan.ranges().length).sum();
    return new Reading(
        occupancy.whole(
            axes, radius, at -> collisions.forbids(at[0] + origin[0], at[1] + origin[1])),
        List.of(file),
        String.format(
            Locale.ROOT,
            "%d %s: %d returns kept, %d beams with none dropped; free area %.4g, in cells %.2g wide%s",
            scans.size(),
            scans.size() == 1 ? "scan" : "scans",
            returns.length,
            beams - returns.length,
            occupancy.freeArea(),
            width,
            reader.warning()));
  }

  private static List<Scan> all(ScanReader reader, Path file) {
    List<Scan> scans = new ArrayList<>();
    long beams = 0;
    try (reader) {
      for (Optional<Scan> next = reader.next(); next.isPresent(); next = reader.next()) {
        Scan scan = next.get();
        scans.add(scan);
        beams += scan.ranges().length;
        if (beams > MOST_BEAMS) {
          throw scan.place().error("there are over " + MOST_BEAMS + " beams; keep fewer scans");
        }
      }
    }
    if (scans.isEmpty()) {
      throw Place.of(file.toString()).error(ScanReader.NO_SCAN);
    }
    return scans;
  }

  /** Returns a width that loses next to nothing, or else the least that time and memory allow. */
  private static double cellWidth(List<Scan> scans, double typical) {
    double edges = 0;
    double areas = 0;
    DoubleSummaryStatistics xs = new DoubleSummaryStatistics();
    DoubleSummaryStatistics ys = new DoubleSummaryStatistics();
    double farthest = typical;
    for (Scan scan : scans) {
      DoubleSummaryStatistics ranges =
          Arrays.stream(scan.ranges())
              .map(r -> Scan.isReturn(r) ? Math.min(r, HORIZON * typical) : typical)
              .summaryStatistics();
      edges += 2 * Math.PI * ranges.getAverage();
      areas += Math.PI * ranges.getAverage() * ranges.getMax();
      farthest = Math.max(farthest, ranges.getMax());
      xs.accept(scan.pose()[0]);
      ys.accept(scan.pose()[1]);
    }
    double box =
        (xs.getMax() - xs.getMin() + 2 * farthest) * (ys.getMax() - ys.getMin() + 2 * farthest);
    double affordable =
        Math.max(edges / MOST_EDGE_CELLS, Math.sqrt(Math.min(areas, box) / MOST_CELLS));
    // However long the log, cells much coarser than this would close doors.
    return Math.max(typical / FINENESS, Math.min(affordable, typical / 32));
  }
}
