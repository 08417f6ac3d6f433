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
record PythonTarget(Design design) implements Target, Listing.Syntax {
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
    for (String part : design.withDelay(RUNTIME)) {
      String file = "polycbf_" + part + ".py";
      files.put(file, Text.comment("#", Claim.SHARED) + "\n" + Text.resource("python/" + file));
    }
    String main = Text.resource("python/main.py").replace("model_filter", design.name().snake());
    files.put("main.py", Text.comment("#", Claim.brief(design.result())) + "\n" + main);
    files.put(filterFile(), Text.fill(Text.resource("python/model_filter.py.in"), holes()));
    return files;
  }

  @Override
  public String filterFile() {
    return design.name().snake() + ".py";
  }

  @Override
  public String checkCommand() {
    return "python3 main.py --check";
  }

  private Map<String, Object> holes() {
    String dynamics = Text.indent(4, Listing.dynamics(design.terms(), this, false));
    String alpha = Text.indent(4, Listing.alpha(design.alpha(), this));
    boolean delayed = design.prediction().isPresent();
    String imports =
        delayed
            ? "from polycbf_barrier import Status\nfrom polycbf_delay import DelayCompensator, Prediction"
            : "from polycbf_barrier import BarrierFilter, Status";
    return Map.of(
        "claim", Text.comment("#", Claim.full(design.result())),
        "imports",
            ((dynamics + alpha).contains("ieee.") ? "import polycbf_ieee as ieee\n" : "") + imports,
        "states", names(design.result().problem().stateNames()),
        "inputs", names(design.result().problem().inputNames()),
        "termCount", design.terms().size(),
        "dynamics", dynamics,
        "alpha", alpha,
        "base", delayed ? "DelayCompensator" : "BarrierFilter",
        "arguments", Text.indent(12, arguments()));
  }

  /** Returns the arguments of the runtime's filter. */
  private List<String> arguments() {
    List<String> lines = new ArrayList<>();
    lines.add("states=" + table(12, design.stateTable()) + ",");
    lines.add("inputs=" + table(12, design.inputTable()) + ",");
    lines.add("pieces=[");
    for (Design.Piece piece : design.pieces()) {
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
    design.prediction().map(PythonTarget::prediction).ifPresent(lines::addAll);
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
    String lines = Text.indent(indent + 4, rows.stream().map(Text::row).toList());
    return rows.isEmpty() ? "\"\"" : "\"\"\"\n" + lines + "\n" + " ".repeat(indent) + "\"\"\"";
  }

  private static String names(List<String> names) {
    String lines =
        names.stream()
            .map(name -> Text.literal(name.codePoints(), c -> "\\U" + Text.HEX.toHexDigits(c)))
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
