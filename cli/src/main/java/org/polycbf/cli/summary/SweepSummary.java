package org.polycbf.cli.summary;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.service.SweepPoint;
import org.polycbf.internal.service.SweepService;

/** Says what {@code sweep} found at each point. */
public final class SweepSummary {
  private SweepSummary() {}

  /** Makes the summary of a finished sweep, whose files are in a folder. */
  public static Summary of(List<SweepPoint> points, Path output) {
    long proved = points.stream().filter(SweepPoint::isProved).count();
    boolean undecided = points.stream().anyMatch(point -> point.status().equals("undecided"));
    Summary summary =
        proved > 0
            ? Summary.done()
            : undecided ? new Summary(Exit.UNDECIDED, "undecided") : new Summary(Exit.NO, "none");
    summary.say("Proved a safe set at " + proved + " of " + points.size() + " points.");
    int width = points.stream().mapToInt(point -> point.label().length()).max().orElseThrow();
    for (SweepPoint point : points) {
      String line = String.format("  %-" + width + "s  %-9s  ", point.label(), point.status());
      summary.say((line + remark(point)).stripTrailing());
    }
    String table = output.resolve(SweepService.TABLE).toString();
    return summary
        .say("Saved " + table + " and the results that it names")
        .put("file", table)
        .put("points", points.stream().map(point -> facts(point, output)).toList());
  }

  private static String remark(SweepPoint point) {
    if (!point.isProved()) {
      return point.reason();
    }
    int leftOut = point.result().orElseThrow().startsLeftOut().size();
    return "volume "
        + Decimals.text(point.volume(), 4)
        + point.origin().map(origin -> ", with the set of " + origin.label()).orElse("")
        + (leftOut == 0 ? "" : ", starts left out: " + leftOut);
  }

  private static Map<String, Object> facts(SweepPoint point, Path output) {
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("values", point.values());
    facts.put("status", point.status());
    facts.put("volume", point.volume());
    if (!point.isProved()) {
      facts.put("reason", point.reason());
    }
    point.origin().ifPresent(origin -> facts.put("learned_at", origin.values()));
    point
        .result()
        .ifPresent(
            result -> {
              facts.put("starts_left_out", result.startsLeftOut());
              facts.put("file", output.resolve(point.file()).toString());
            });
    return facts;
  }
}
