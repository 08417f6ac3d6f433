package org.polycbf.cli.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.polycbf.Verdict;
import org.polycbf.cli.plot.Scene;
import org.polycbf.cli.plot.SceneBuilder;
import org.polycbf.cli.summary.Assumptions;
import org.polycbf.cli.summary.CeilingSummary;
import org.polycbf.cli.summary.JsonText;
import org.polycbf.cli.summary.ResultSummary;
import org.polycbf.cli.summary.Summary;
import org.polycbf.internal.service.CeilingHandle;
import org.polycbf.internal.service.ResultHandle;
import org.polycbf.internal.service.UserText;

/** Fills in the page's template, and embeds all that it needs. */
public final class ReportPage {
  private static final Pattern SLOT = Pattern.compile("\\{\\{(\\w+)}}");
  private static final List<String> SCRIPTS =
      List.of(
          "slice.js",
          "lifted.js",
          "sensors.js",
          "lost.js",
          "picture.js",
          "charts.js",
          "controls.js");

  private static final int MOST_RANGES = 6;

  private ReportPage() {}

  /** Simulates the runs, and returns the whole page. */
  public static String html(ResultHandle result, SceneBuilder builder) {
    Scene scene = builder.scene(List.of());
    Summary summary = ResultSummary.of(result, result.startsLeftOut(), null, null);
    List<Map.Entry<String, String>> facts = new ArrayList<>(summary.rows());
    scene.ceiling().map(CeilingSummary::rows).ifPresent(facts::addAll);
    String drawing =
        JsonText.json(
            ScriptData.of(
                result, scene, builder.focus(), builder.runs().duration(result.problem())));
    Map<String, String> slots =
        Map.of(
            "title", Html.text(scene.title()).markup(),
            "status", UserText.word(result.status()),
            "verdict", verdict(result, summary, scene.ceiling()).markup(),
            "facts", facts(facts).markup(),
            "model", ModelTables.model(result.problem()).markup(),
            "barrier", ModelTables.barrier(result).markup(),
            "notes", Html.text(String.join(" ", scene.notes())).markup(),
            "style", resource("page.css"),
            // With no "<" in it, nothing in the data can end its element.
            "drawing", drawing.replace("<", "\\u003c"),
            "scripts",
                d3()
                    + SCRIPTS.stream().map(ReportPage::resource).collect(Collectors.joining("\n")));
    // One pass, so that a user's text is never taken for a slot.
    return SLOT.matcher(resource("page.html"))
        .replaceAll(
            slot -> Matcher.quoteReplacement(Objects.requireNonNull(slots.get(slot.group(1)))));
  }

  /**
   * Many ranges are folded away, so that they push neither the loop nor the picture out of sight.
   */
  private static Html facts(List<Map.Entry<String, String>> facts) {
    List<Map.Entry<String, String>> ranges =
        facts.stream().filter(fact -> fact.getKey().startsWith(ResultSummary.RANGE_OF)).toList();
    if (ranges.size() <= MOST_RANGES) {
      return Html.facts(facts);
    }
    return Html.join(
        Stream.of(
            Html.facts(facts.stream().filter(fact -> !ranges.contains(fact)).toList()),
            Html.of(
                "details",
                Html.of("summary", "The set's range in each state"),
                Html.facts(ranges))));
  }

  /** The summary's prose has its headline, and then its lines about assumptions. */
  private static Html verdict(
      ResultHandle result, Summary summary, Optional<CeilingHandle> ceiling) {
    List<String> prose = summary.prose();
    Stream.Builder<Html> parts = Stream.builder();
    parts.add(Html.of("p class=\"headline\"", prose.get(0)));
    int leftOut = result.startsLeftOut().size();
    if (leftOut > 0 && result.hasSet()) {
      String starts = leftOut == 1 ? "One start lies" : leftOut + " starts lie";
      parts.add(
          Html.of(
              "p class=\"warning\"", starts + " outside the set, where nothing is guaranteed."));
    }
    if (result.status() == Verdict.PROVED) {
      parts.add(
          Html.of(
              "p",
              (result.problem().hasDelay()
                      ? "From any state that stays in the set for the first delay,"
                      : "From any state in the set,")
                  + " the filter has an input within the limits that keeps the"
                  + " system out of the unsafe region "
                  + Assumptions.extent(result.problem())
                  + ". This was proved for the model"
                  + " below at every state, with rounding accounted for, and not by sampling."));
      parts.add(Html.of("p", String.join(" ", prose.subList(1, prose.size()))));
      if (result.problem().hasSensors()) {
        parts.add(Html.of("p", "Obstacles are taken to stay where the sensor files show them."));
      }
    } else {
      parts.add(Html.of("p", advice(result)));
    }
    ceiling.ifPresent(
        known ->
            parts.add(
                Html.of("p", CeilingSummary.caption(known) + " " + CeilingSummary.meaning(known))));
    summary.warnings().forEach(warning -> parts.add(Html.of("p class=\"warning\"", warning)));
    return Html.join(parts.build());
  }

  private static String advice(ResultHandle result) {
    if (!result.hasSet()) {
      return "There is no set, and so no filter. That alone does not prove that no safe set exists.";
    }
    return "Nothing is guaranteed, so do not rely on this set or its filter. "
        + (result.status() == Verdict.REFUTED
            ? "The picture marks a state at which the claim fails."
            : "The claim is neither proved nor refuted.");
  }

  /** Returns d3 under its licence, which every copy must carry. */
  private static String d3() {
    String version =
        resource("/META-INF/maven/org.webjars.npm/d3/pom.properties")
            .replaceFirst("(?s).*\\bversion=(\\S+).*", "$1");
    String folder = "/META-INF/resources/webjars/d3/" + version;
    return "/* d3\n"
        + resource(folder + "/LICENSE")
        + "*/\n"
        + resource(folder + "/dist/d3.min.js");
  }

  private static String resource(String path) {
    try (InputStream in =
        Objects.requireNonNull(ReportPage.class.getResourceAsStream(path), path)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
