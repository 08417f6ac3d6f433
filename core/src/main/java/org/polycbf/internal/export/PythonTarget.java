package org.polycbf.internal.export;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.runtime.internal.DelayCompensator.Prediction;
import org.polycbf.runtime.internal.InputCurve;
import org.polycbf.runtime.internal.LiftedData;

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
          "curved",
          "thin_active_set",
          "lifted_solver",
          "lifted",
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
    String formulas = formulas();
    boolean delayed = spec.prediction().isPresent();
    List<String> imports = new ArrayList<>();
    if ((dynamics + alpha + functions + formulas).contains("ieee.")) {
      imports.add("import polycbf_ieee as ieee");
    }
    imports.add(
        "from polycbf_barrier import " + (delayed ? "" : "BarrierFilter, ") + "Model, Status");
    if (!functions.isEmpty()) {
      imports.add("from polycbf_curve import Curve");
    }
    if (spec.isCurved()) {
      imports.add("from polycbf_curved import CurvedPiece");
    }
    if (delayed) {
      imports.add("from polycbf_delay import DelayCompensator, Prediction");
    }
    if (!spec.lifted().isEmpty()) {
      imports.add("from polycbf_lifted import LiftedPiece");
    }
    imports.add("from polycbf_piece import Piece");
    imports.add("from polycbf_rows import Vector");
    Map<String, Object> holes = new HashMap<>();
    holes.put("claim", SourceText.comment("#", ClaimComment.full(spec.result())));
    holes.put("imports", SourceText.indent(4, imports));
    holes.put(
        "relativeImports",
        SourceText.indent(4, imports.stream().map(PythonTarget::relative).toList()));
    holes.put("functions", functions + formulas);
    holes.put("states", names(spec.result().problem().stateNames()));
    holes.put("inputs", names(spec.result().problem().inputNames()));
    holes.put("termCount", spec.terms().size());
    holes.put("dynamics", dynamics);
    holes.put("alpha", alpha);
    holes.put("base", delayed ? "DelayCompensator" : "BarrierFilter");
    holes.put("arguments", SourceText.indent(12, arguments()));
    return holes;
  }

  private static String relative(String statement) {
    return statement.startsWith("from ")
        ? statement.replaceFirst(" ", " .")
        : "from . " + statement;
  }

  private String definition(InputCurve curve) {
    String body = SourceText.indent(4, StatementWriter.function(spec.function(curve), this));
    return "\n\ndef _function" + curve.input() + "(u: float) -> float:\n" + body + "\n";
  }

  /** Returns the functions of the curved pieces. */
  private String formulas() {
    List<FilterSpec.PieceTables> pieces = spec.pieces();
    StringBuilder text = new StringBuilder();
    for (int p = 0; p < pieces.size(); p++) {
      if (pieces.get(p).isCurved()) {
        text.append(definition("_heights" + p, pieces.get(p).formulas().heights()));
        text.append(definition("_guards" + p, pieces.get(p).formulas().guards()));
      }
    }
    return text.toString();
  }

  private String definition(String name, List<Expr> terms) {
    List<String> body = new ArrayList<>(List.of("terms = [0.0] * " + terms.size()));
    body.addAll(StatementWriter.dynamics(terms, this, false));
    body.add("return terms");
    return "\n\ndef " + name + "(x: Vector) -> Vector:\n" + SourceText.indent(4, body) + "\n";
  }

  /** Returns the arguments of the runtime's filter. */
  private List<String> arguments() {
    List<String> lines = new ArrayList<>(call("model=Model", model()));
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
    List<FilterSpec.PieceTables> pieces = spec.pieces();
    lines.addAll(
        list(
            "pieces",
            IntStream.range(0, pieces.size()).mapToObj(p -> piece(p, pieces.get(p))).toList()));
    lines.addAll(list("curves", spec.curves().stream().map(this::curve).toList()));
    lines.add("corners=" + spec.corners() + ",");
    lines.add("spreads=" + spec.dynamics().spreads() + ",");
    lines.addAll(List.of("dynamics=_dynamics,", "alpha=_alpha,"));
    return lines;
  }

  private List<String> piece(int place, FilterSpec.PieceTables piece) {
    boolean plain = !piece.isCurved() && piece.lifted().isEmpty();
    int indent = plain ? 24 : 28;
    List<String> rows =
        call(
            plain ? "Piece" : "hull=Piece",
            List.of(
                "facets=" + table(indent, piece.facets()) + ",",
                "box=" + table(indent, piece.box()) + ",",
                "limits=" + table(indent, piece.limits()) + ",",
                "steps=" + table(indent, piece.steps()) + ",",
                "error=" + table(indent, piece.error()) + ",",
                "angles=" + table(indent, piece.angles()) + ",",
                "tolerance=" + number(piece.tolerance()) + ","));
    if (plain) {
      return rows;
    }
    List<String> arguments = new ArrayList<>(rows);
    if (piece.lifted().isPresent()) {
      LiftedData lifted = piece.lifted().get();
      arguments.add("extra=" + lifted.extra() + ",");
      arguments.add("rows=" + table(24, List.of(lifted.rows())) + ",");
      arguments.add("frame=" + table(24, List.of(lifted.frame())) + ",");
      arguments.add("maps=" + table(24, List.of(lifted.maps())) + ",");
      return call("LiftedPiece", arguments);
    }
    arguments.add("scales=" + table(24, piece.scales()) + ",");
    arguments.add("guards=" + table(24, piece.guards()) + ",");
    arguments.add("heights=_heights" + place + ",");
    arguments.add("guard_terms=_guards" + place + ",");
    return call("CurvedPiece", arguments);
  }

  private List<String> curve(InputCurve curve) {
    return call(
        "Curve",
        List.of(
            "input=" + curve.input() + ",",
            "function=_function" + curve.input() + ",",
            "low=" + number(curve.low()) + ",",
            "high=" + number(curve.high()) + ",",
            "fallback=" + number(curve.fallback()) + ",",
            "at_low=" + number(curve.atLow()) + ",",
            "at_high=" + number(curve.atHigh()) + ",",
            "at_fallback=" + number(curve.atFallback()) + ","));
  }

  /** Returns a call, as one argument of another. */
  private static List<String> call(String function, List<String> arguments) {
    List<String> lines = new ArrayList<>(List.of(function + "("));
    arguments.forEach(line -> lines.add("    " + line));
    lines.add("),");
    return lines;
  }

  /** Returns an argument that is a list of calls. */
  private static List<String> list(String name, List<List<String>> calls) {
    if (calls.isEmpty()) {
      return List.of(name + "=[],");
    }
    List<String> lines = new ArrayList<>(List.of(name + "=["));
    calls.forEach(call -> call.forEach(line -> lines.add("    " + line)));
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
