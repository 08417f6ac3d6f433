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
import org.polycbf.runtime.internal.FilterData;

/** Writes C99. All its tables are constants, so a filter needs no setting up. */
record CTarget(Design design) implements Target, Listing.Syntax {
  private static final List<String> RUNTIME =
      List.of("status", "rows", "active_set", "margin", "corrector", "barrier");

  @Override
  public Map<String, String> files() {
    Map<String, String> files = new HashMap<>();
    for (String part : RUNTIME) {
      String file = "polycbf_" + part + ".h";
      files.put(file, Text.comment("//", Claim.SHARED) + "\n\n" + Text.resource("c/" + file));
    }
    String brief = Text.comment("//", Claim.brief(design.result()));
    Map<String, Object> holes = holes();
    files.put("main.c", brief + "\n\n" + named("main.c"));
    files.put(filterFile(), Text.fill(named("model_filter.h.in"), holes));
    files.put(design.name().snake() + ".c", Text.fill(named("model_filter.c.in"), holes));
    return files;
  }

  @Override
  public String filterFile() {
    return design.name().snake() + ".h";
  }

  @Override
  public String checkCommand() {
    return "cc -O2 *.c -lm && ./a.out --check";
  }

  private String named(String resource) {
    String name = design.name().snake();
    return Text.resource("c/" + resource)
        .replace("model_filter", name)
        .replace("MODEL_FILTER", name.toUpperCase(Locale.ROOT));
  }

  private Map<String, Object> holes() {
    List<Design.Piece> pieces = design.pieces();
    int conditions = pieces.stream().mapToInt(Design.Piece::conditions).max().orElseThrow();
    FilterData data = design.data();
    Definition problem = design.result().problem();
    Map<String, Object> holes = new HashMap<>();
    holes.put("claim", Text.comment("//", Claim.full(design.result())));
    holes.put("states", design.states());
    holes.put("inputs", design.inputs());
    holes.put("corners", design.corners());
    holes.put("pieceCount", pieces.size());
    holes.put("facetCount", pieces.stream().mapToInt(piece -> piece.facets().size()).sum());
    holes.put("termCount", design.terms().size());
    holes.put("rowSize", design.corners() * conditions * (1 + design.inputs()));
    holes.put(
        "names",
        Stream.concat(problem.stateNames().stream(), problem.inputNames().stream())
            .map(CTarget::literal)
            .collect(Collectors.joining(", ")));
    holes.put("dynamics", Text.indent(2, Listing.dynamics(design.terms(), this, false)));
    holes.put("alpha", Text.indent(2, Listing.alpha(design.alpha(), this)));
    holes.put("reach", array(Arrays.stream(data.weights()).map(weight -> 1 / Math.sqrt(weight))));
    holes.put(
        "fallback",
        array(
            IntStream.range(0, design.inputs())
                .mapToDouble(j -> problem.model().inputs().get(j).clamp(data.fallback()[j]))));
    addPieces(pieces, holes);
    return holes;
  }

  private void addPieces(List<Design.Piece> pieces, Map<String, Object> holes) {
    List<String> tables = new ArrayList<>();
    List<String> entries = new ArrayList<>();
    for (int k = 0; k < pieces.size(); k++) {
      Design.Piece piece = pieces.get(k);
      double[] scales = piece.facets().stream().mapToDouble(this::scale).toArray();
      List<double[]> facets = Design.beside(piece.facets(), Design.rows(scales));
      tables.add(table("FACETS_" + k + "[][STATES + 2]", facets));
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
              array(piece.limits().stream().mapToDouble(limits -> limits[1])) + "},"));
    }
    holes.put("tables", String.join("\n\n", tables));
    holes.put("pieces", Text.indent(4, entries));
  }

  /** Returns what brings a facet to unit length in the state box scaled to [-1, 1]. */
  private double scale(double[] facet) {
    double length =
        IntStream.range(0, design.states())
            .mapToDouble(i -> facet[i] * design.data().halfWidth()[i])
            .reduce(0, Math::hypot);
    return length > 0 ? 1 / length : 1;
  }

  private String table(String declarator, List<double[]> rows) {
    List<String> lines = rows.stream().map(row -> array(Arrays.stream(row)) + ",").toList();
    return "static const double " + declarator + " = {\n" + Text.indent(4, lines) + "\n};";
  }

  /** C99 has no empty initializer. */
  private String array(DoubleStream values) {
    String entries = values.mapToObj(this::number).collect(Collectors.joining(", "));
    return "{" + (entries.isEmpty() ? "0" : entries) + "}";
  }

  /** An octal escape ends after three digits, where a hexadecimal one would run on. */
  private static String literal(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    return Text.literal(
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
