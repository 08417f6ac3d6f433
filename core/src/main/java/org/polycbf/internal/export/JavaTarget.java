package org.polycbf.internal.export;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.lang.model.SourceVersion;
import org.polycbf.BadInputException;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.result.CurvedFormulas;
import org.polycbf.runtime.internal.DelayCompensator.Prediction;
import org.polycbf.runtime.internal.InputCurve;
import org.polycbf.runtime.internal.LiftedData;

/**
 * Writes Java 17, beside the runtime module's own sources, all in one package.
 *
 * @param javaPackage empty for the unnamed one
 */
record JavaTarget(FilterSpec spec, String javaPackage) implements Target, StatementWriter.Syntax {
  /** The JVM does not compile a method of over 8000 bytes, and a statement takes under 40. */
  private static final int STATEMENTS_PER_METHOD = 200;

  /** A string constant holds at most 65535 bytes. */
  private static final int BLOCK_LENGTH = 50_000;

  private static final Pattern TYPE_NAME = Pattern.compile("\\b[A-Z][a-z]\\w*");
  private static final Pattern OWN_PACKAGES =
      Pattern.compile("(?m)^(package|import) org\\.polycbf\\..*;\\R+");

  JavaTarget {
    boolean valid =
        javaPackage.matches("[\\w.]+")
            && SourceVersion.isName(javaPackage)
            && !javaPackage.matches("java(\\..*)?");
    if (!javaPackage.isEmpty() && !valid) {
      throw new BadInputException(
          Place.quote(javaPackage)
              + " cannot name a Java package; frc.robot.safety is one that can");
    }
  }

  @Override
  public Map<String, String> files() {
    Map<String, String> files = new HashMap<>();
    addRuntime("BarrierFilter", files);
    spec.prediction().ifPresent(any -> addRuntime("DelayCompensator", files));
    spec.data().sides().forEach(any -> addRuntime("OpenSides", files));
    spec.curves().forEach(any -> addRuntime("OwnInputs", files));
    String brief = SourceText.comment("//", ClaimComment.brief(spec.result()));
    String full = SourceText.comment("//", ClaimComment.full(spec.result()));
    files.put("Main.java", brief + "\n" + named("Main.java.in"));
    files.put(filterFile(), full + "\n" + SourceText.fill(named("ModelFilter.java.in"), holes()));
    return files;
  }

  @Override
  public String filterFile() {
    return spec.name().camel() + ".java";
  }

  @Override
  public String checkCommand() {
    return javaPackage.isEmpty()
        ? "javac *.java && java Main --check"
        : "javac -d classes *.java && java -cp classes " + javaPackage + ".Main --check";
  }

  /** Adds a type, if it is the runtime's, and all those that it names. */
  private void addRuntime(String type, Map<String, String> files) {
    String file = type + ".java";
    if (files.containsKey(file)) {
      return;
    }
    SourceText.find("runtime/" + file)
        .ifPresent(
            source -> {
              String moved = packaged(OWN_PACKAGES.matcher(source).replaceAll(""));
              files.put(file, SourceText.comment("//", ClaimComment.SHARED) + "\n" + moved);
              TYPE_NAME
                  .matcher(source)
                  .results()
                  .map(MatchResult::group)
                  .distinct()
                  .forEach(other -> addRuntime(other, files));
            });
  }

  private String named(String resource) {
    return packaged(
        SourceText.resource("java/" + resource).replace("ModelFilter", spec.name().camel()));
  }

  private String packaged(String source) {
    return (javaPackage.isEmpty() ? "\n" : "package " + javaPackage + ";\n\n") + source;
  }

  private Map<String, Object> holes() {
    Map<String, Object> holes = new HashMap<>();
    holes.put("states", names(spec.result().problem().stateNames()));
    holes.put("inputs", names(spec.result().problem().inputNames()));
    holes.put("corners", spec.corners());
    holes.put("alpha", SourceText.indent(6, StatementWriter.alpha(spec.alpha(), this)));
    holes.put("stateTable", table(spec.stateTable()));
    holes.put("inputTable", table(spec.inputTable()));
    holes.put("limitTable", table(spec.limitTable()));
    holes.put("angleTable", table(spec.angleTable()));
    holes.put("sideTable", table(spec.sideTable()));
    holes.put("quantities", spec.dynamics().quantities());
    holes.put("spreads", spec.dynamics().spreads());
    holes.put("construction", SourceText.indent(4, construction()));
    holes.put("functions", spec.curves().stream().map(this::method).collect(Collectors.joining()));
    addDynamics(holes);
    addPieces(holes);
    holes.put("curves", spec.isCurved() ? curves() : "");
    return holes;
  }

  /** Returns the statements that make the filter, as {@code Filters.around} does. */
  private List<String> construction() {
    List<String> lines = new ArrayList<>();
    lines.add("FilterData data = data();");
    String curved = spec.isCurved() ? ", new Curves()" : "";
    lines.add(
        "SafetyFilter made = new BarrierFilter(data, new Model(), new Alpha()" + curved + ");");
    spec.prediction().map(JavaTarget::delayed).ifPresent(lines::addAll);
    if (!spec.data().sides().isEmpty()) {
      lines.add("made = new OpenSides(made, data.sides());");
    }
    if (!spec.curves().isEmpty()) {
      String curves = spec.curves().stream().map(this::curve).collect(Collectors.joining(","));
      lines.add("made = new OwnInputs(made, List.of(" + curves + "));");
    }
    lines.add("filter = made;");
    return lines;
  }

  private String curve(InputCurve curve) {
    return Arrays.stream(FilterSpec.points(curve))
        .mapToObj(this::number)
        .collect(
            Collectors.joining(
                ", ",
                "\n        new InputCurve("
                    + curve.input()
                    + ", u -> function"
                    + curve.input()
                    + "(u), ",
                ")"));
  }

  private String method(InputCurve curve) {
    String body = SourceText.indent(4, StatementWriter.function(spec.function(curve), this));
    return "  private static double function"
        + curve.input()
        + "(double u) {\n"
        + body
        + "\n  }\n\n";
  }

  /** Returns the statements that put a prediction before the filter. */
  private static List<String> delayed(Prediction prediction) {
    return List.of(
        "double[][] firstMap = " + table(List.of(prediction.firstMap())) + ";",
        "double[][] map = " + table(List.of(prediction.map())) + ";",
        "var prediction = new DelayCompensator.Prediction("
            + prediction.pending()
            + ", "
            + prediction.steps()
            + ", firstMap, map);",
        "made = new DelayCompensator(made, new Model(), prediction, data.fallback());");
  }

  private void addDynamics(Map<String, Object> holes) {
    List<String> statements = StatementWriter.dynamics(spec.terms(), this, true);
    List<String> parts = new ArrayList<>();
    holes.put("stepCount", statements.size() - spec.terms().size());
    holes.put("calls", SourceText.indent(6, split(statements, "part", parts)));
    holes.put("parts", String.join("\n", parts));
  }

  /** Adds methods that hold the statements to the parts, and returns the calls of them. */
  private static List<String> split(List<String> statements, String prefix, List<String> parts) {
    List<String> calls = new ArrayList<>();
    for (int from = 0; from < statements.size(); from += STATEMENTS_PER_METHOD) {
      int to = Math.min(from + STATEMENTS_PER_METHOD, statements.size());
      String name = prefix + calls.size();
      calls.add(name + "(x, terms);");
      parts.add("\n    private void " + name + "(double[] x, double[] terms) {");
      parts.add(SourceText.indent(6, statements.subList(from, to)) + "\n    }");
    }
    return calls;
  }

  /** Returns the class that evaluates the curved pieces. */
  private String curves() {
    List<FilterSpec.PieceTables> pieces = spec.pieces();
    Map<String, Object> holes = new HashMap<>();
    List<String> parts = new ArrayList<>();
    int steps = 0;
    for (String method : List.of("heights", "guards")) {
      List<String> cases = new ArrayList<>();
      for (int p = 0; p < pieces.size(); p++) {
        CurvedFormulas formulas = pieces.get(p).formulas();
        List<Expr> terms = method.equals("heights") ? formulas.heights() : formulas.guards();
        List<String> statements = StatementWriter.dynamics(terms, this, true);
        steps = Math.max(steps, statements.size() - terms.size());
        cases.add("case " + p + " -> {");
        split(statements, method + p + "Part", parts).forEach(call -> cases.add("  " + call));
        cases.add("}");
      }
      holes.put(method, SourceText.indent(8, cases));
    }
    holes.put("stepCount", steps);
    holes.put("parts", String.join("\n", parts));
    return SourceText.fill(SourceText.resource("java/Curves.java.in"), holes) + "\n";
  }

  private void addPieces(Map<String, Object> holes) {
    List<String> calls = new ArrayList<>();
    List<String> methods = new ArrayList<>();
    for (FilterSpec.PieceTables piece : spec.pieces()) {
      String call = "piece" + calls.size() + "()";
      calls.add(call);
      methods.add("\n  private static FilterData.Piece " + call + " {");
      methods.add("    double[][] facets = " + table(piece.facets()) + ";");
      methods.add("    double[][] box = " + table(piece.box()) + ";");
      methods.add("    double[][] limits = " + table(piece.limits()) + ";");
      methods.add("    double[][] steps = " + table(piece.steps()) + ";");
      methods.add("    double[][] error = " + table(piece.error()) + ";");
      methods.add("    double[][] angles = " + table(piece.angles()) + ";");
      methods.add("    double[][] scales = " + table(piece.scales()) + ";");
      methods.add("    double[][] guards = " + table(piece.guards()) + ";");
      String tables = "facets, box, limits, steps, error, angles, scales, guards, ";
      String made = "piece(" + tables + number(piece.tolerance()) + ")";
      if (piece.lifted().isPresent()) {
        LiftedData lifted = piece.lifted().get();
        methods.add("    double[][] rows = " + table(List.of(lifted.rows())) + ";");
        methods.add("    double[][] frame = " + table(List.of(lifted.frame())) + ";");
        methods.add("    double[][] maps = " + table(List.of(lifted.maps())) + ";");
        made += "\n        .lifting(new LiftedData(" + lifted.extra() + ", rows, frame, maps))";
      }
      methods.add("    return " + made + ";\n  }");
    }
    holes.put("pieceCalls", String.join(", ", calls));
    holes.put("pieces", String.join("\n", methods));
  }

  private static String table(List<double[]> rows) {
    List<String> blocks = new ArrayList<>();
    StringBuilder block = new StringBuilder();
    for (int r = 0; r < rows.size(); r++) {
      block.append("        ").append(SourceText.row(rows.get(r))).append('\n');
      if (block.length() > BLOCK_LENGTH || r == rows.size() - 1) {
        blocks.add("\"\"\"\n" + block + "        \"\"\"");
        block.setLength(0);
      }
    }
    return "table(" + String.join(", ", blocks) + ")";
  }

  /** Java reads a Unicode escape before it reads the literal, so ASCII takes an octal one. */
  private static String names(List<String> names) {
    return names.stream()
        .map(
            n ->
                SourceText.literal(
                    n.chars(), c -> String.format(c < 128 ? "\\%03o" : "\\u%04x", c)))
        .collect(Collectors.joining(", "));
  }

  @Override
  public String function(Op op) {
    return switch (op) {
      case SIGN -> "Math.signum";
      case REAL_POWER -> "Math.pow";
      default -> "Math." + op.name().toLowerCase(Locale.ROOT);
    };
  }

  @Override
  public String infinity() {
    return "Double.POSITIVE_INFINITY";
  }

  @Override
  public String define(String name, String value) {
    return "double " + name + " = " + value + ";";
  }
}
