import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.ProcessBuilder.Redirect;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Runs {@code ./polycbf learn} on each row of bench/targets.tsv, and prints a Markdown table.
 *
 * <p>From the root of a clone: {@code java bench/Benchmark.java [PROBLEM...]}. Seconds are for the
 * whole command, in a heap of 2 GB. Memory is the peak resident size, read every 20 ms from Linux's
 * /proc. The ceiling is a volume that no safe set exceeds, or an estimate of it. Results stay in
 * target/bench. The exit code is 1 if a target is missed.
 *
 * <p>Some rows need other people's maps and scans, which are not in the clone. They are skipped
 * unless {@code --problems FOLDER} names a folder that has their problem files.
 *
 * <p>{@code --scale} instead learns and proves a set in one room, given as ever more points. Its
 * exit code is 1 if time or memory grows faster than the points.
 *
 * <p>{@code --ceilings [PROBLEM...]} instead runs {@code bound} for a minute on the set learned for
 * each row of bench/ceilings.tsv. Its exit code is 1 if a ceiling is outside the row's range.
 */
public final class Benchmark {
  private static final Path TABLE = Path.of("bench/targets.tsv");
  private static final Path CEILINGS = Path.of("bench/ceilings.tsv");
  private static final String CEILING_SECONDS = "60";
  private static final MathContext UP = new MathContext(4, RoundingMode.CEILING);
  private static final Path RESULTS = Path.of("target/bench");
  private static final String ROW = "| %-26s | %9s | %7s | %10s | %6s | %7s | %7s | %-12s |%n";
  private static final Pattern PEAK = Pattern.compile("VmHWM:\\s*(\\d+) kB");

  private record Target(
      String problem, List<String> options, String volume, double seconds, double ceiling) {
    static Target parse(String line) {
      String[] cells = line.split("\t", -1);
      return new Target(
          cells[0],
          cells[1].equals("-") ? List.of() : List.of(cells[1].split(" ")),
          cells[2],
          Double.parseDouble(cells[3]),
          cells[4].equals("-") ? Double.NaN : Double.parseDouble(cells[4]));
    }

    String label() {
      return (problem + " " + String.join(" ", options)).strip();
    }
  }

  private record Run(int exit, String json, double seconds, long peakKilobytes) {
    /** Returns a number from the top level of the summary, or 0. */
    double number(String key) {
      Matcher match = Pattern.compile('"' + key + "\":([-+.eE\\d]+)").matcher(json);
      return match.find() ? Double.parseDouble(match.group(1)) : 0;
    }

    String megabytes() {
      return peakKilobytes == 0 ? "-" : Long.toString(peakKilobytes / 1024);
    }
  }

  /** A room of 10 by 8 by 3 metres with crates on its floor, as a scanner with noise sees it. */
  private static final class Room {
    static final String PROBLEM =
        """
        states: {x: [0, 10], y: [0, 8], z: [0, 3]}
        inputs: {vx: [-1, 1], vy: [-1, 1], vz: [-1, 1]}
        dynamics: {x: vx, y: vy, z: vz}
        avoid:
          - {points: room.pcd, axes: [x, y, z], radius: 0.25}
        start: {x: 5, y: 4, z: 2.2}
        alpha: 5
        """;
    private static final String HEADER =
        """
        VERSION 0.7
        FIELDS x y z
        SIZE 4 4 4
        TYPE F F F
        COUNT 1 1 1
        WIDTH %1$d
        HEIGHT 1
        POINTS %1$d
        DATA binary
        """;
    private static final int CRATES = 20;
    private static final double NOISE = 0.005;

    /** Writes a binary PCD. Half the points lie on the room's faces, and half on the crates'. */
    static void write(Path file, int points) throws IOException {
      Random random = new Random(1);
      double[][] corners = new double[1 + CRATES][3];
      double[][] sizes = new double[1 + CRATES][];
      sizes[0] = new double[] {10, 8, 3};
      for (int k = 1; k <= CRATES; k++) {
        corners[k] = new double[] {random.nextDouble(9), random.nextDouble(7), 0};
        sizes[k] = random.doubles(3, 0.3, 1).toArray();
        sizes[k][2] *= 1.8;
      }
      try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
        out.write(HEADER.formatted(points).getBytes(StandardCharsets.US_ASCII));
        byte[] bytes = new byte[3 * Float.BYTES];
        ByteBuffer point = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        for (int n = 0; n < points; n++) {
          int box = random.nextBoolean() ? 0 : 1 + random.nextInt(CRATES);
          int across = random.nextInt(3);
          point.clear();
          for (int i = 0; i < 3; i++) {
            double share = i == across ? random.nextInt(2) : random.nextDouble();
            double noise = NOISE * random.nextGaussian();
            point.putFloat((float) (corners[box][i] + share * sizes[box][i] + noise));
          }
          out.write(bytes);
        }
      }
    }
  }

  private Benchmark() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    Locale.setDefault(Locale.ROOT);
    List<String> names = new ArrayList<>(List.of(args));
    boolean scale = names.remove("--scale");
    if (scale && !names.isEmpty()) {
      refuse("--scale takes no other argument");
    }
    boolean ceilings = names.remove("--ceilings");
    List<Path> folders = takeFolders(names);
    List<String> rows = rows(ceilings ? CEILINGS : TABLE, names);
    Files.createDirectories(RESULTS);
    // The launcher builds if it must, which is not to be timed.
    if (run(List.of("--version")).exit() != 0) {
      refuse("./polycbf does not run");
    }
    if (ceilings) {
      System.exit(ceilings(rows) ? 0 : 1);
    }
    List<Target> targets = rows.stream().map(Target::parse).toList();
    System.exit((scale ? scale() : table(targets, folders, !names.isEmpty())) ? 0 : 1);
  }

  /** Returns where to look for problems, in order, and removes the option that says so. */
  private static List<Path> takeFolders(List<String> arguments) {
    List<Path> folders = new ArrayList<>(List.of(Path.of("examples")));
    for (int at; (at = arguments.indexOf("--problems")) >= 0; ) {
      arguments.remove(at);
      if (at == arguments.size() || !Files.isDirectory(Path.of(arguments.get(at)))) {
        refuse("--problems needs a folder of problem files");
      }
      folders.add(Path.of(arguments.remove(at)));
    }
    return folders;
  }

  /** Tells whether every target was met. A row with no file is a miss only if it was named. */
  private static boolean table(List<Target> targets, List<Path> folders, boolean named)
      throws IOException, InterruptedException {
    System.out.printf(
        ROW, "Problem", "Volume", "Target", "Of ceiling", "Facets", "Seconds", "Peak MB", "Missed");
    System.out.println("|---|--:|--:|--:|--:|--:|--:|---|");
    boolean met = true;
    List<String> skipped = new ArrayList<>();
    for (Target target : targets) {
      Optional<Path> file =
          folders.stream()
              .map(folder -> folder.resolve(target.problem() + ".yaml"))
              .filter(Files::exists)
              .findFirst();
      if (file.isPresent()) {
        met &= measure(target, file.get());
      } else {
        skipped.add(target.problem());
      }
    }
    if (!skipped.isEmpty()) {
      System.out.printf(
          "%nSkipped, with no problem file (see --problems): %s%n", String.join(", ", skipped));
    }
    return met && (skipped.isEmpty() || !named);
  }

  /** Tells whether each cloud got a proved set, for at most ten times the cost of the last. */
  private static boolean scale() throws IOException, InterruptedException {
    String row = "| %9s | %8s | %7s | %7s | %7s | %-12s |%n";
    System.out.printf(row, "Points", "Volume", "Facets", "Seconds", "Peak MB", "Missed");
    System.out.println("|--:|--:|--:|--:|--:|---|");
    Path problem = Files.writeString(RESULTS.resolve("room.yaml"), Room.PROBLEM);
    Path saved = RESULTS.resolve("room.result.json");
    List<Run> runs = new ArrayList<>();
    boolean met = true;
    for (int points = 50_000; points <= 5_000_000; points *= 10) {
      Room.write(RESULTS.resolve("room.pcd"), points);
      Run run = run(List.of("learn", "--json", "-o", saved.toString(), problem.toString()));
      runs.add(run);
      Run last = runs.get(Math.max(0, runs.size() - 2));
      List<String> missed = new ArrayList<>();
      if (run.exit() != 0) {
        missed.add("exit " + run.exit());
      }
      if (run.seconds() > 10 * last.seconds()) {
        missed.add("time");
      }
      if (run.peakKilobytes() > 10 * last.peakKilobytes()) {
        missed.add("memory");
      }
      System.out.printf(
          row,
          String.format("%,d", points),
          String.format("%.4g", run.number("volume")),
          (long) run.number("facets"),
          String.format("%.1f", run.seconds()),
          run.megabytes(),
          String.join(", ", missed));
      met &= missed.isEmpty();
    }
    return met;
  }

  /** Tells whether each ceiling is within its range. A limit such as 3x is times the set's volume. */
  private static boolean ceilings(List<String> rows) throws IOException, InterruptedException {
    String row = "| %-30s | %9s | %9s | %-7s | %10s | %7s | %7s | %-12s |%n";
    System.out.printf(
        row, "Problem", "Set", "Ceiling", "It is", "Of ceiling", "Seconds", "Peak MB", "Missed");
    System.out.println("|---|--:|--:|---|--:|--:|--:|---|");
    boolean met = true;
    for (String line : rows) {
      String[] cells = line.split("\t", -1);
      List<String> options = cells[1].equals("-") ? List.of() : List.of(cells[1].split(" "));
      String saved = RESULTS.resolve(cells[0] + ".bounded.result.json").toString();
      List<String> learn = new ArrayList<>(List.of("learn", "--json", "-o", saved));
      learn.add("examples/" + cells[0] + ".yaml");
      learn.addAll(options);
      int learned = run(learn).exit();
      Run run = run(List.of("bound", "--json", "--time-limit", CEILING_SECONDS, saved));
      double ceiling = run.number("ceiling");
      List<String> missed = new ArrayList<>();
      if (learned != 0 || run.exit() != 0) {
        missed.add("exit " + Math.max(learned, run.exit()));
      }
      if (ceiling < limit(cells[2], run)) {
        missed.add("BELOW " + cells[2]);
      }
      if (ceiling > limit(cells[3], run)) {
        missed.add("above " + cells[3]);
      }
      System.out.printf(
          row,
          (cells[0] + " " + String.join(" ", options)).strip(),
          String.format("%.4g", run.number("volume")),
          String.format("%.4g", BigDecimal.valueOf(ceiling).round(UP)),
          run.json().contains("\"ceiling_proved\":true") ? "proved" : "sampled",
          String.format("%.1f%%", Math.floor(1000 * run.number("share_of_ceiling")) / 10),
          String.format("%.1f", run.seconds()),
          run.megabytes(),
          String.join(", ", missed));
      met &= missed.isEmpty();
    }
    return met;
  }

  /** Returns NaN, which nothing is above or below, for a dash. */
  private static double limit(String cell, Run run) {
    if (cell.endsWith("x")) {
      return Double.parseDouble(cell.replace("x", "")) * run.number("volume");
    }
    return cell.equals("-") ? Double.NaN : Double.parseDouble(cell);
  }

  /** Returns a table's lines for some problems, or with no names all of them. */
  private static List<String> rows(Path table, List<String> names) throws IOException {
    if (!Files.exists(table)) {
      refuse("run this from the root of a clone");
    }
    List<String> all = Files.readAllLines(table).stream().skip(1).toList();
    for (String name : names) {
      if (all.stream().noneMatch(line -> line.startsWith(name + "\t"))) {
        refuse(table + " has no problem " + name);
      }
    }
    return all.stream()
        .filter(line -> names.isEmpty() || names.contains(line.split("\t", 2)[0]))
        .toList();
  }

  /** Prints a row, and tells whether its target was met. */
  private static boolean measure(Target target, Path file) throws IOException, InterruptedException {
    Path saved = RESULTS.resolve(target.label().replaceAll("\\W+", "-") + ".result.json");
    List<String> arguments = new ArrayList<>(List.of("learn", "--json", "-o", saved.toString()));
    arguments.add(file.toString());
    arguments.addAll(target.options());
    Run run = run(arguments);
    double volume = run.json().contains("\"status\":\"proved\"") ? run.number("volume") : 0;
    List<String> missed = new ArrayList<>();
    if (run.exit() != 0) {
      missed.add("exit " + run.exit());
    }
    if (volume < Double.parseDouble(target.volume())) {
      missed.add("volume");
    }
    if (run.seconds() > target.seconds()) {
      missed.add(String.format("%.0f s", target.seconds()));
    }
    System.out.printf(
        ROW,
        target.label(),
        String.format("%.4g", volume),
        target.volume(),
        Double.isNaN(target.ceiling()) ? "-" : String.format("%.1f%%", 100 * volume / target.ceiling()),
        (long) run.number("facets"),
        String.format("%.1f", run.seconds()),
        run.megabytes(),
        String.join(", ", missed));
    return missed.isEmpty();
  }

  private static Run run(List<String> arguments) throws IOException, InterruptedException {
    Path summary = RESULTS.resolve("summary.json");
    ProcessBuilder command = new ProcessBuilder("./polycbf");
    command.command().addAll(arguments);
    command.environment().merge("JAVA_OPTS", "-Xmx2g", (given, heap) -> given + " " + heap);
    command.redirectOutput(summary.toFile()).redirectError(Redirect.INHERIT);
    long started = System.nanoTime();
    Process process = command.start();
    long peak = 0;
    while (!process.waitFor(20, TimeUnit.MILLISECONDS)) {
      peak = Math.max(peak, peakKilobytes(process));
    }
    double seconds = (System.nanoTime() - started) / 1e9;
    return new Run(process.exitValue(), Files.readString(summary), seconds, peak);
  }

  /** The launcher becomes the JVM, so they are one process. Returns 0 if it cannot be read. */
  private static long peakKilobytes(Process process) {
    try {
      Matcher match = PEAK.matcher(Files.readString(Path.of("/proc/" + process.pid() + "/status")));
      return match.find() ? Long.parseLong(match.group(1)) : 0;
    } catch (IOException goneOrNotLinux) {
      return 0;
    }
  }

  private static void refuse(String message) {
    System.err.println("Benchmark: " + message);
    System.exit(2);
  }
}
