import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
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
 */
public final class Benchmark {
  private static final Path TABLE = Path.of("bench/targets.tsv");
  private static final Path RESULTS = Path.of("target/bench");
  private static final String ROW = "| %-21s | %9s | %7s | %10s | %6s | %7s | %7s | %-12s |%n";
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
          Double.parseDouble(cells[4]));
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
  }

  private Benchmark() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    Locale.setDefault(Locale.ROOT);
    List<Target> targets = targets(List.of(args));
    Files.createDirectories(RESULTS);
    // The launcher builds if it must, which is not to be timed.
    if (run(List.of("--version")).exit() != 0) {
      refuse("./polycbf does not run");
    }
    System.out.printf(
        ROW, "Problem", "Volume", "Target", "Of ceiling", "Facets", "Seconds", "Peak MB", "Missed");
    System.out.println("|---|--:|--:|--:|--:|--:|--:|---|");
    boolean met = true;
    for (Target target : targets) {
      met &= measure(target);
    }
    System.exit(met ? 0 : 1);
  }

  private static List<Target> targets(List<String> names) throws IOException {
    if (!Files.exists(TABLE)) {
      refuse("run this from the root of a clone");
    }
    List<Target> all = Files.readAllLines(TABLE).stream().skip(1).map(Target::parse).toList();
    for (String name : names) {
      if (all.stream().noneMatch(target -> target.problem().equals(name))) {
        refuse(TABLE + " has no problem " + name);
      }
    }
    return all.stream().filter(t -> names.isEmpty() || names.contains(t.problem())).toList();
  }

  /** Prints a row, and tells whether its target was met. */
  private static boolean measure(Target target) throws IOException, InterruptedException {
    Path saved = RESULTS.resolve(target.label().replaceAll("\\W+", "-") + ".result.json");
    List<String> arguments = new ArrayList<>(List.of("learn", "--json", "-o", saved.toString()));
    arguments.add("examples/" + target.problem() + ".yaml");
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
        String.format("%.1f%%", 100 * volume / target.ceiling()),
        (long) run.number("facets"),
        String.format("%.1f", run.seconds()),
        run.peakKilobytes() == 0 ? "-" : run.peakKilobytes() / 1024,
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
