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
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.problem.Definition;
import org.polycbf.runtime.internal.DelayCompensator.Prediction;
import org.polycbf.runtime.internal.FilterData;
import org.polycbf.runtime.internal.InputCurve;
import org.polycbf.runtime.internal.LiftedData;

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
          "limits",
          "coordinates",
          "piece",
          "curved",
          "thin_active_set",
          "lifted_solver",
          "lifted",
          "barrier",
          "curve",
          "outer");

  /** What fills the holes that a delay needs, where there is none. */
  private static final Map<String, String> UNDELAYED =
      Map.of(
          "workspace",
              "// Scratch memory, one for each thread. It needs no setting up, and no call relies on the last.",
          "memory", "",
          "delaySizes", "",
          "delayHeader", "",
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
    holes.put("spreads", spec.dynamics().spreads());
    holes.put("quantities", spec.dynamics().quantities());
    holes.put("pieceCount", pieces.size());
    holes.put("facetCount", pieces.stream().mapToInt(CTarget::heights).sum());
    holes.put("mostFacets", pieces.stream().mapToInt(CTarget::heights).max().orElseThrow());
    holes.put("conditionCount", conditions);
    int rows =
        data.limits().size()
            + pieces.stream()
                .mapToInt(piece -> piece.conditions() * (piece.isCurved() ? 1 : spec.corners()))
                .max()
                .orElseThrow();
    holes.put("rowCount", rows);
    holes.put("limitSize", Math.max(1, data.limits().size() * (1 + spec.inputs())));
    holes.put("termCount", spec.terms().size());
    holes.put("rowSize", rows * (1 + spec.inputs()));
    holes.put(
        "names",
        Stream.concat(problem.stateNames().stream(), problem.inputNames().stream())
            .map(CTarget::literal)
            .collect(Collectors.joining(", ")));
    holes.put(
        "dynamics", SourceText.indent(2, StatementWriter.dynamics(spec.terms(), this, false)));
    holes.put("alpha", SourceText.indent(2, StatementWriter.alpha(spec.alpha(), this)));
    holes.put("halfWidths", array(Arrays.stream(data.halfWidth())));
    holes.put("reach", array(Arrays.stream(spec.reach())));
    holes.put("fallback", array(Arrays.stream(spec.clampedFallback())));
    holes.put("low", array(Arrays.stream(data.low())));
    holes.put("high", array(Arrays.stream(data.high())));
    List<String> tables = new ArrayList<>();
    addPieces(pieces, tables, holes);
    addLiftedMemory(holes);
    addLimits(tables, holes);
    addSides(tables, holes);
    addCurves(tables, holes);
    holes.put("tables", String.join("\n\n", tables));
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
        "delayHeader",
        "#include \"polycbf_delay.h\"\n",
        "prediction",
        String.join(
            "\n\n",
            "\n" + table("FIRST_MAP", List.of(prediction.firstMap())),
            table("MAP", List.of(prediction.map())),
            "static const prediction PREDICTION = {FIRST_MAP, MAP};\n"),
        "call",
        "predict_and_apply(&DATA, &PREDICTION",
        "reset",
        "work->oldest = work->returned = 0");
  }

  private void addPieces(
      List<FilterSpec.PieceTables> pieces, List<String> tables, Map<String, Object> holes) {
    List<String> entries = new ArrayList<>();
    StringBuilder formulas = new StringBuilder();
    int firstHeight = 0;
    for (int k = 0; k < pieces.size(); k++) {
      FilterSpec.PieceTables piece = pieces.get(k);
      List<double[]> facets = spec.scaledFacets(piece);
      tables.add(table("FACETS_" + k, facets));
      if (!piece.steps().isEmpty()) {
        tables.add(table("STEPS_" + k, piece.steps()));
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
              number(piece.tolerance()),
              structs("angle", "ANGLES_" + k, placed(piece.angles()), tables),
              Integer.toString(piece.angles().size()),
              piece.isCurved() ? curved(k, piece, tables, formulas) : "NULL",
              piece.lifted().isPresent() ? lifted(k, piece.lifted().get(), tables) : "NULL",
              firstHeight + "},"));
      firstHeight += heights(piece);
    }
    holes.put("pieces", SourceText.indent(4, entries));
    holes.put("formulas", formulas);
    holes.put("curvedPieces", pieces.stream().filter(FilterSpec.PieceTables::isCurved).count());
    holes.put(
        "curvedTermCount",
        pieces.stream()
            .map(FilterSpec.PieceTables::formulas)
            .mapToInt(f -> Math.max(f.heights().size(), f.guards().size()))
            .reduce(1, Math::max));
  }

  /** A curved piece's heights take the place of its hull's, once those are done with. */
  private static int heights(FilterSpec.PieceTables piece) {
    return Math.max(piece.facets().size(), piece.scales().size());
  }

  /** Adds what makes a piece curved, and returns a pointer to it. */
  private String curved(
      int k, FilterSpec.PieceTables piece, List<String> tables, StringBuilder formulas) {
    formulas.append(definition("heights_" + k, piece.formulas().heights()));
    formulas.append(definition("guards_" + k, piece.formulas().guards()));
    List<String> guards = new ArrayList<>();
    for (int[] guard : piece.countedGuards()) {
      guards.add(
          Arrays.stream(guard).mapToObj(entry -> entry + ",").collect(Collectors.joining(" ")));
    }
    String scales = array(piece.scales().stream().mapToDouble(row -> row[0]));
    tables.add("static const double SCALES_" + k + "[] = " + scales + ";");
    tables.add("static const int GUARDS_" + k + "[] = {\n" + SourceText.indent(4, guards) + "\n};");
    String fields =
        String.join(
            ", ",
            "heights_" + k,
            "guards_" + k,
            "SCALES_" + k,
            Integer.toString(piece.scales().size()),
            "GUARDS_" + k);
    tables.add("static const struct curved CURVED_" + k + " = {" + fields + "};");
    return "&CURVED_" + k;
  }

  /** Adds what makes a piece lifted, and returns a pointer to it. */
  private String lifted(int k, LiftedData lifted, List<String> tables) {
    List<double[]> rows = FilterSpec.watchedRows(lifted);
    tables.add(table("LIFTED_ROWS_" + k, rows));
    tables.add(table("FIRST_DUE_" + k, FilterSpec.rows(FilterSpec.firstDue(lifted))));
    tables.add(table("FRAME_" + k, List.of(lifted.frame())));
    tables.add(table("MAPS_" + k, List.of(lifted.maps())));
    String fields =
        "%d, %d, %d, LIFTED_ROWS_#, FIRST_DUE_#, FRAME_#, MAPS_#, %s"
            .replace("#", Integer.toString(k));
    tables.add(
        "static const struct lifted LIFTED_"
            + k
            + " = {"
            + String.format(
                Locale.ROOT,
                fields,
                lifted.extra(),
                lifted.stages(),
                rows.size(),
                number(lifted.steepest()))
            + "};");
    return "&LIFTED_" + k;
  }

  /** Lifted pieces share their part of the workspace. */
  private void addLiftedMemory(Map<String, Object> holes) {
    List<LiftedData> lifted = spec.lifted();
    int extra = lifted.stream().mapToInt(LiftedData::extra).max().orElse(0);
    int stages = lifted.stream().mapToInt(LiftedData::stages).max().orElse(0);
    int free = spec.inputs() + spec.states();
    int limits = Math.max(1, 2 * spec.inputs() + spec.data().limits().size());
    Map<String, Object> sizes =
        Map.of(
            "states",
            spec.states(),
            "columns",
            1 + spec.inputs(),
            "stages",
            stages,
            "extra",
            extra,
            "width",
            spec.states() + extra,
            "variables",
            free + stages * extra,
            "rowCount",
            lifted.stream().mapToInt(data -> data.rows().length).max().orElse(0),
            "mapSize",
            (spec.states() + 1) * (1 + free),
            "limitSize",
            limits * (1 + free));
    String memory = SourceText.fill(SourceText.resource("c/lifted_memory.in"), sizes);
    holes.put("liftedMemory", lifted.isEmpty() ? "" : memory);
    holes.put("liftedPieces", lifted.size());
    holes.put("liftedVariables", lifted.isEmpty() ? 0 : free + stages * extra);
  }

  private String definition(String name, List<Expr> terms) {
    String body = SourceText.indent(2, StatementWriter.dynamics(terms, this, false));
    return "\nstatic void "
        + name
        + "(const double *x, double *terms) {\n  (void)x;\n"
        + body
        + "\n}\n";
  }

  private void addLimits(List<String> tables, Map<String, Object> holes) {
    List<FilterData.Limit> limits = spec.data().limits();
    List<String> rows = new ArrayList<>();
    int place = 0;
    for (FilterData.Limit row : limits) {
      rows.add(row.first() + ", " + row.weights().length + ", WEIGHTS + " + place);
      place += row.weights().length;
    }
    if (!limits.isEmpty()) {
      tables.add(table("WEIGHTS", limits.stream().map(FilterData.Limit::weights).toList()));
    }
    holes.put("limitRows", rows.size());
    holes.put("limits", structs("joint_limit", "JOINT_LIMITS", rows, tables));
  }

  private void addSides(List<String> tables, Map<String, Object> holes) {
    holes.put("angleCount", spec.angleTable().size());
    holes.put("angles", structs("angle", "WRAPPED", placed(spec.angleTable()), tables));
    holes.put("sideCount", spec.sideTable().size());
    holes.put("sides", structs("open_side", "SIDES", placed(spec.sideTable()), tables));
  }

  private void addCurves(List<String> tables, Map<String, Object> holes) {
    StringBuilder functions = new StringBuilder();
    List<String> rows = new ArrayList<>();
    for (InputCurve curve : spec.curves()) {
      String name = "input_function_" + curve.input();
      String body = SourceText.indent(2, StatementWriter.function(spec.function(curve), this));
      functions.append("\nstatic double " + name + "(double u) {\n" + body + "\n}\n");
      rows.add(
          curve.input() + ", " + name + ", " + numbers(Arrays.stream(FilterSpec.points(curve))));
    }
    holes.put("functions", functions);
    holes.put("curveCount", rows.size());
    holes.put("curves", structs("input_curve", "INPUT_CURVES", rows, tables));
  }

  /** Writes the fields of rows that start with a state's place. */
  private List<String> placed(List<double[]> rows) {
    return rows.stream()
        .map(row -> (int) row[0] + ", " + numbers(Arrays.stream(row).skip(1)))
        .toList();
  }

  /** Adds an array of structs to the tables, unless it is empty. Returns a pointer to it. */
  private static String structs(String type, String name, List<String> rows, List<String> tables) {
    if (rows.isEmpty()) {
      return "NULL";
    }
    String lines = SourceText.indent(4, rows.stream().map(row -> "{" + row + "},").toList());
    tables.add("static const " + type + " " + name + "[] = {\n" + lines + "\n};");
    return name;
  }

  /** Writes a table as one array, with a line for each row. */
  private String table(String name, List<double[]> rows) {
    List<String> lines = rows.stream().map(row -> numbers(Arrays.stream(row)) + ",").toList();
    return "static const double " + name + "[] = {\n" + SourceText.indent(4, lines) + "\n};";
  }

  /** C99 has no empty initializer. */
  private String array(DoubleStream values) {
    String entries = numbers(values);
    return "{" + (entries.isEmpty() ? "0" : entries) + "}";
  }

  private String numbers(DoubleStream values) {
    return values.mapToObj(this::number).collect(Collectors.joining(", "));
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
