package org.polycbf.internal.export;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.polycbf.internal.expr.Op;
import org.polycbf.runtime.internal.DelayCompensator.Prediction;

/** Writes typed Python, laid out as ruff would format it. */
record PythonTarget(FilterSpec spec) implements Target, StatementWriter.Syntax {
  private static final List<String> RUNTIME =
      List.of(
          "ieee",
          "rows",
          "active_set",
          "margin",
          "span",
          "recovery",
          "corrector",
          "piece",
          "barrier");

  @Override
  public Map<String, String> files() {
    Map<String, String> files = new HashMap<>();
    for (String part : spec.withDelay(RUNTIME)) {
      String file = "polycbf_" + part + ".py";
      files.put(
          file,
          SourceText.comment("#", ClaimComment.SHARED)
              + "\n"
              + SourceText.resource("python/" + file));
    }
    String main =
        SourceText.resource("python/main.py").replace("model_filter", spec.name().snake());
    files.put("main.py", SourceText.comment("#", ClaimComment.brief(spec.result())) + "\n" + main);
    files.put(
        filterFile(), SourceText.fill(SourceText.resource("python/model_filter.py.in"), holes()));
    return files;
  }

  @Override
  public String filterFile() {
    return spec.name().snake() + ".py";
  }

  @Override
  public String checkCommand() {
    return "python3 main.py --check";
  }

  private Map<String, Object> holes() {
    String dynamics = SourceText.indent(4, StatementWriter.dynamics(spec.terms(), this, false));
    String alpha = SourceText.indent(4, StatementWriter.alpha(spec.alpha(), this));
    boolean delayed = spec.prediction().isPresent();
    String imports =
        delayed
            ? "from polycbf_barrier import Status\nfrom polycbf_delay import DelayCompensator, Prediction"
            : "from polycbf_barrier import BarrierFilter, Status";
    return Map.of(
        "claim", SourceText.comment("#", ClaimComment.full(spec.result())),
        "imports",
            ((dynamics + alpha).contains("ieee.") ? "import polycbf_ieee as ieee\n" : "") + imports,
        "states", names(spec.result().problem().stateNames()),
        "inputs", names(spec.result().problem().inputNames()),
        "termCount", spec.terms().size(),
        "dynamics", dynamics,
        "alpha", alpha,
        "base", delayed ? "DelayCompensator" : "BarrierFilter",
        "arguments", SourceText.indent(12, arguments()));
  }

  /** Returns the arguments of the runtime's filter. */
  private List<String> arguments() {
    List<String> lines = new ArrayList<>();
    lines.add("states=" + table(12, spec.stateTable()) + ",");
    lines.add("inputs=" + table(12, spec.inputTable()) + ",");
    lines.add("pieces=[");
    for (FilterSpec.PieceTables piece : spec.pieces()) {
      lines.add("    Piece(");
      lines.add("        facets=" + table(20, piece.facets()) + ",");
      lines.add("        box=" + table(20, piece.box()) + ",");
      lines.add("        limits=" + table(20, piece.limits()) + ",");
      lines.add("        steps=" + table(20, piece.steps()) + ",");
      lines.add("        error=" + table(20, piece.error()) + ",");
      lines.add("        tolerance=" + number(piece.tolerance()) + ",");
      lines.add("    ),");
    }
    lines.addAll(List.of("],", "dynamics=_dynamics,", "alpha=_alpha,"));
    spec.prediction().map(PythonTarget::prediction).ifPresent(lines::addAll);
    return lines;
  }

  private static List<String> prediction(Prediction prediction) {
    return List.of(
        "prediction=Prediction(",
        "    pending=" + prediction.pending() + ",",
        "    steps=" + prediction.steps() + ",",
        "    first_map=" + table(16, List.of(prediction.firstMap())) + ",",
        "    map=" + table(16, List.of(prediction.map())) + ",",
        "),");
  }

  private static String table(int indent, List<double[]> rows) {
    String lines = SourceText.indent(indent + 4, rows.stream().map(SourceText::row).toList());
    return rows.isEmpty() ? "\"\"" : "\"\"\"\n" + lines + "\n" + " ".repeat(indent) + "\"\"\"";
  }

  private static String names(List<String> names) {
    String lines =
        names.stream()
            .map(
                name ->
                    SourceText.literal(
                        name.codePoints(), c -> "\\U" + SourceText.HEX.toHexDigits(c)))
            .collect(Collectors.joining(",\n    "));
    return names.isEmpty() ? "[]" : "[\n    " + lines + ",\n]";
  }

  @Override
  public String function(Op op) {
    return switch (op) {
      case ABS -> "abs";
      case REAL_POWER -> "ieee.power";
      case MIN -> "ieee.minimum";
      case MAX -> "ieee.maximum";
      default -> "ieee." + op.name().toLowerCase(Locale.ROOT);
    };
  }

  @Override
  public String infinity() {
    return "float(\"inf\")";
  }

  @Override
  public String define(String name, String value) {
    return name + " = " + value;
  }

  @Override
  public String end() {
    return "";
  }

  @Override
  public String divide(String a, String b) {
    return "ieee.divide(" + a + ", " + b + ")";
  }
}
