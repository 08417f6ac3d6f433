package org.polycbf.internal.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.problem.Definition;
import org.polycbf.runtime.internal.DelayCompensator.Prediction;
import org.polycbf.runtime.internal.FilterData;

/** Writes C99. All its tables are constants, so a filter needs no setting up. */
record CTarget(FilterSpec spec) implements Target, StatementWriter.Syntax {
  private static final List<String> RUNTIME =
      List.of(
          "status",
          "rows",
          "active_set",
          "margin",
          "span",
          "recovery",
          "corrector",
          "piece",
          "barrier");

  /** What fills the holes that a delay needs, where there is none. */
  private static final Map<String, String> UNDELAYED =
      Map.of(
          "workspace",
              "// Scratch memory, one for each thread. It needs no setting up, and no call relies on the last.",
          "memory", "",
          "delaySizes", "",
          "entry", "barrier",
          "prediction", "",
          "call", "filter_apply(&DATA",
          "reset", "(void)work");

  @Override
  public Map<String, String> files() {
    Map<String, String> files = new HashMap<>();
    for (String part : spec.withDelay(RUNTIME)) {
      String file = "polycbf_" + part + ".h";
      files.put(
          file,
          SourceText.comment("//", ClaimComment.SHARED)
              + "\n\n"
              + SourceText.resource("c/" + file));
    }
    String brief = SourceText.comment("//", ClaimComment.brief(spec.result()));
    Map<String, Object> holes = holes();
    files.put("main.c", brief + "\n\n" + named("main.c"));
    files.put(filterFile(), SourceText.fill(named("model_filter.h.in"), holes));
    files.put(spec.name().snake() + ".c", SourceText.fill(named("model_filter.c.in"), holes));
    return files;
  }

  @Override
  public String filterFile() {
    return spec.name().snake() + ".h";
  }

  @Override
  public String checkCommand() {
    return "cc -O2 *.c -lm && ./a.out --check";
  }

  private String named(String resource) {
    String name = spec.name().snake();
    return SourceText.resource("c/" + resource)
        .replace("model_filter", name)
        .replace("MODEL_FILTER", name.toUpperCase(Locale.ROOT));
  }

  private Map<String, Object> holes() {
    List<FilterSpec.PieceTables> pieces = spec.pieces();
    int conditions =
        pieces.stream().mapToInt(FilterSpec.PieceTables::conditions).max().orElseThrow();
    FilterData data = spec.data();
    Definition problem = spec.result().problem();
    Map<String, Object> holes = new HashMap<>();
    holes.put("claim", SourceText.comment("//", ClaimComment.full(spec.result())));
    holes.put("states", spec.states());
    holes.put("inputs", spec.inputs());
    holes.put("corners", spec.corners());
    holes.put("pieceCount", pieces.size());
    holes.put("facetCount", pieces.stream().mapToInt(piece -> piece.facets().size()).sum());
    holes.put(
        "mostFacets", pieces.stream().mapToInt(piece -> piece.facets().size()).max().orElseThrow());
    holes.put("conditionCount", conditions);
    holes.put("rowCount", spec.corners() * conditions);
    holes.put("termCount", spec.terms().size());
    holes.put("rowSize", spec.corners() * conditions * (1 + spec.inputs()));
    holes.put(
        "names",
        Stream.concat(problem.stateNames().stream(), problem.inputNames().stream())
            .map(CTarget::literal)
            .collect(Collectors.joining(", ")));
    holes.put(
        "dynamics", SourceText.indent(2, StatementWriter.dynamics(spec.terms(), this, false)));
    holes.put("alpha", SourceText.indent(2, StatementWriter.alpha(spec.alpha(), this)));
    holes.put("halfWidths", array(Arrays.stream(data.halfWidth())));
    holes.put("reach", array(Arrays.stream(data.weights()).map(weight -> 1 / Math.sqrt(weight))));
    holes.put(
        "fallback",
        array(
            IntStream.range(0, spec.inputs())
                .mapToDouble(j -> problem.model().inputs().get(j).clamp(data.fallback()[j]))));
    addPieces(pieces, holes);
    holes.putAll(spec.prediction().map(this::delayed).orElse(UNDELAYED));
    return holes;
  }

  private Map<String, String> delayed(Prediction prediction) {
    return Map.of(
        "workspace",
        """
        // Scratch memory and the inputs that are on their way: one for each loop. It must be static,
        // zeroed or reset before its first use.""",
        "memory",
        "  double pending["
            + prediction.pending()
            + "]["
            + Math.max(1, spec.inputs())
            + "];\n"
            + "  unsigned oldest;\n  unsigned returned;\n",
        "delaySizes",
        "#define PENDING "
            + prediction.pending()
            + "\n#define PREDICTION_STEPS "
            + prediction.steps()
            + "\n",
        "entry",
        "delay",
        "prediction",
        String.join(
            "\n\n",
            "\n" + table("FIRST_MAP[][STATES]", List.of(prediction.firstMap())),
            table("MAP[][STATES]", List.of(prediction.map())),
            "static const prediction PREDICTION = {FIRST_MAP, MAP};\n"),
        "call",
        "predict_and_apply(&DATA, &PREDICTION",
        "reset",
        "work->oldest = work->returned = 0");
  }

  private void addPieces(List<FilterSpec.PieceTables> pieces, Map<String, Object> holes) {
    List<String> tables = new ArrayList<>();
    List<String> entries = new ArrayList<>();
    for (int k = 0; k < pieces.size(); k++) {
      FilterSpec.PieceTables piece = pieces.get(k);
      double[] outer =
          piece.facets().stream().mapToDouble(facet -> outerOffset(facet, piece)).toArray();
      double[] scales = piece.facets().stream().mapToDouble(this::scale).toArray();
      List<double[]> facets = FilterSpec.beside(piece.facets(), FilterSpec.rows(outer, scales));
      tables.add(table("FACETS_" + k + "[][FACET_LENGTH]", facets));
      if (!piece.steps().isEmpty()) {
        tables.add(table("STEPS_" + k + "[][2 * STATES + 1]", piece.steps()));
      }
      entries.add(
          String.join(
              ", ",
              "{FACETS_" + k,
              Integer.toString(facets.size()),
              array(piece.box().stream().mapToDouble(bounds -> bounds[0])),
              array(piece.box().stream().mapToDouble(bounds -> bounds[1])),
              piece.steps().isEmpty() ? "NULL" : "STEPS_" + k,
              Integer.toString(piece.conditions()),
              array(piece.limits().stream().mapToDouble(limits -> limits[0])),
              array(piece.limits().stream().mapToDouble(limits -> limits[1])),
              number(piece.tolerance()) + "},"));
    }
    holes.put("tables", String.join("\n\n", tables));
    holes.put("pieces", SourceText.indent(4, entries));
  }

  /** Returns a facet's offset, moved out by as much as the state's error can change its height. */
  private double outerOffset(double[] facet, FilterSpec.PieceTables piece) {
    double error = 0;
    for (int i = 0; i < spec.states(); i++) {
      error += Math.abs(facet[i]) * piece.error().get(i)[0];
    }
    return facet[spec.states()] + error;
  }

  /** Returns what brings a facet to unit length in the state box scaled to [-1, 1]. */
  private double scale(double[] facet) {
    double length =
        IntStream.range(0, spec.states())
            .mapToDouble(i -> facet[i] * spec.data().halfWidth()[i])
            .reduce(0, Math::hypot);
    return length > 0 ? 1 / length : 1;
  }

  private String table(String declarator, List<double[]> rows) {
    List<String> lines = rows.stream().map(row -> array(Arrays.stream(row)) + ",").toList();
    return "static const double " + declarator + " = {\n" + SourceText.indent(4, lines) + "\n};";
  }

  /** C99 has no empty initializer. */
  private String array(DoubleStream values) {
    String entries = values.mapToObj(this::number).collect(Collectors.joining(", "));
    return "{" + (entries.isEmpty() ? "0" : entries) + "}";
  }

  /** An octal escape ends after three digits, where a hexadecimal one would run on. */
  private static String literal(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    return SourceText.literal(
        IntStream.range(0, bytes.length).map(k -> bytes[k] & 0xFF), b -> "\\%03o".formatted(b));
  }

  @Override
  public String function(Op op) {
    return switch (op) {
      case ABS -> "fabs";
      case REAL_POWER -> "pow";
      case MIN -> "minimum";
      case MAX -> "maximum";
      default -> op.name().toLowerCase(Locale.ROOT);
    };
  }

  @Override
  public String infinity() {
    return "HUGE_VAL";
  }

  @Override
  public String define(String name, String value) {
    return "const double " + name + " = " + value + ";";
  }
}
