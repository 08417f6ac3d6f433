package org.polycbf.internal.export;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.polycbf.internal.expr.Op;
import org.polycbf.runtime.internal.DelayCompensator.Prediction;
import org.polycbf.runtime.internal.InputCurve;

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
          "limits",
          "coordinates",
          "curve",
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
    String functions = spec.curves().stream().map(this::definition).collect(Collectors.joining());
    boolean delayed = spec.prediction().isPresent();
    List<String> imports = new ArrayList<>();
    if ((dynamics + alpha + functions).contains("ieee.")) {
      imports.add("import polycbf_ieee as ieee");
    }
    imports.add(
        "from polycbf_barrier import " + (delayed ? "" : "BarrierFilter, ") + "Model, Status");
    if (!functions.isEmpty()) {
      imports.add("from polycbf_curve import Curve");
    }
    if (delayed) {
      imports.add("from polycbf_delay import DelayCompensator, Prediction");
    }
    return Map.of(
        "claim", SourceText.comment("#", ClaimComment.full(spec.result())),
        "imports", String.join("\n", imports),
        "functions", functions,
        "states", names(spec.result().problem().stateNames()),
        "inputs", names(spec.result().problem().inputNames()),
        "termCount", spec.terms().size(),
        "dynamics", dynamics,
        "alpha", alpha,
        "base", delayed ? "DelayCompensator" : "BarrierFilter",
        "arguments", SourceText.indent(12, arguments()));
  }

  private String definition(InputCurve curve) {
    String body = SourceText.indent(4, StatementWriter.function(spec.function(curve), this));
    return "\n\ndef _function" + curve.input() + "(u: float) -> float:\n" + body + "\n";
  }

  /** Returns the arguments of the runtime's filter. */
  private List<String> arguments() {
    List<String> lines = new ArrayList<>(List.of("model=Model("));
    model().forEach(line -> lines.add("    " + line));
    lines.add("),");
    spec.prediction().map(PythonTarget::prediction).ifPresent(lines::addAll);
    return lines;
  }

  private List<String> model() {
    List<String> lines = new ArrayList<>();
    lines.add("states=" + table(16, spec.stateTable()) + ",");
    lines.add("inputs=" + table(16, spec.inputTable()) + ",");
    lines.add("limits=" + table(16, spec.limitTable()) + ",");
    lines.add("angles=" + table(16, spec.angleTable()) + ",");
    lines.add("sides=" + table(16, spec.sideTable()) + ",");
    lines.addAll(list("pieces", "Piece", spec.pieces().stream().map(this::piece).toList()));
    lines.addAll(list("curves", "Curve", spec.curves().stream().map(this::curve).toList()));
    lines.add("corners=" + spec.corners() + ",");
    lines.add("spreads=" + spec.dynamics().spreads() + ",");
    lines.addAll(List.of("dynamics=_dynamics,", "alpha=_alpha,"));
    return lines;
  }

  private List<String> piece(FilterSpec.PieceTables piece) {
    return List.of(
        "facets=" + table(24, piece.facets()),
        "box=" + table(24, piece.box()),
        "limits=" + table(24, piece.limits()),
        "steps=" + table(24, piece.steps()),
        "error=" + table(24, piece.error()),
        "angles=" + table(24, piece.angles()),
        "tolerance=" + number(piece.tolerance()));
  }

  private List<String> curve(InputCurve curve) {
    return List.of(
        "input=" + curve.input(),
        "function=_function" + curve.input(),
        "low=" + number(curve.low()),
        "high=" + number(curve.high()),
        "fallback=" + number(curve.fallback()),
        "at_low=" + number(curve.atLow()),
        "at_high=" + number(curve.atHigh()),
        "at_fallback=" + number(curve.atFallback()));
  }

  /** Returns an argument that is a list of objects of one type, each with its own arguments. */
  private static List<String> list(String name, String type, List<List<String>> objects) {
    if (objects.isEmpty()) {
      return List.of(name + "=[],");
    }
    List<String> lines = new ArrayList<>(List.of(name + "=["));
    for (List<String> arguments : objects) {
      lines.add("    " + type + "(");
      arguments.forEach(argument -> lines.add("        " + argument + ","));
      lines.add("    ),");
    }
    lines.add("],");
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
