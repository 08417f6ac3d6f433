package org.polycbf.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.launcher.JavaModuleOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.polycbf.internal.io.Sha256;

/** Submits the packaged jar to a local master, and compares its files with a local sweep's. */
class SubmitTest {
  private static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
  private static final String LOOPBACK = "127.0.0.1";

  @TempDir Path folder;

  @Test
  void aMapTravelsAndATaskThatFailsOnceChangesNothing() throws Exception {
    Path maps = Files.createDirectory(folder.resolve("the maps"));
    Files.writeString(maps.resolve("room.pgm"), "P2 3 3 255 0 254 254 254 254 254 254 254 254\n");
    Files.writeString(
        maps.resolve("room.yaml"),
        "{image: room.pgm, resolution: 1, origin: [0, 0, 0], negate: 0,"
            + " occupied_thresh: 0.65, free_thresh: 0.196}");
    Files.writeString(
        Files.createDirectory(folder.resolve("problems")).resolve("robot.yaml"),
        """
        states: {x: [0, 3], y: [0, 3]}
        inputs: {vx: [-1, 1], vy: [-1, 1]}
        parameters: {r: 0.1}
        dynamics: {x: vx, y: vy}
        avoid: {map: ../the maps/room.yaml, axes: [x, y], radius: r}
        """);

    String log = compare("problems/robot.yaml", "--vary", "r=-1,0.1,0.3");

    assertThat(log).containsOnlyOnce(FailOnce.RETRIED);
    assertThat(Files.readString(folder.resolve("spark/sweep.csv")))
        .contains("-1,error", "0.1,proved", "0.3,proved");
  }

  @Test
  void theNativeSolverLoadsBesideSparksLibraries() throws Exception {
    String problem = ROOT.resolve("examples/jet-engine.yaml").toString();

    compare(problem, "--vary", "limit=3,9", "--method", "paper", "--samples", "60");

    assertThat(Files.readString(folder.resolve("spark/sweep.csv"))).contains("9,proved");
  }

  /** Returns what the submitted sweep printed. */
  private String compare(String... args) throws Exception {
    sweep(List.of("-jar", ROOT.resolve("cli/target/polycbf.jar").toString()), "local", args);
    List<String> submit = new ArrayList<>(List.of(JavaModuleOptions.defaultModuleOptionArray()));
    submit.addAll(List.of("-cp", sparkAlone(), "org.apache.spark.deploy.SparkSubmit"));
    // Two threads, and two attempts at each task.
    submit.addAll(List.of("--master", "local[2,2]"));
    for (String setting :
        List.of(
            "spark.ui.enabled=false",
            "spark.driver.host=" + LOOPBACK,
            "spark.driver.bindAddress=" + LOOPBACK,
            "spark.local.dir=" + folder.resolve("scratch"),
            "spark.plugins=" + FailOnce.class.getName())) {
      submit.addAll(List.of("--conf", setting));
    }
    submit.add(ROOT.resolve("spark/target/polycbf-spark.jar").toString());
    String log = sweep(submit, "spark", args);

    assertThat(hashes("spark")).containsKey("sweep.png").isEqualTo(hashes("local"));
    return log;
  }

  /** Leaves out polycbf and the libraries that Spark lacks, which must come from the jar. */
  private static String sparkAlone() {
    String ours = "(classes|polycbf|ortools|jna|hipparchus|picocli|jfreechart|fastcsv|snakeyaml).*";
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
        .filter(entry -> !Path.of(entry).getFileName().toString().matches(ours))
        .collect(Collectors.joining(File.pathSeparator));
  }

  private String sweep(List<String> launch, String output, String... args) throws Exception {
    List<String> command = new ArrayList<>();
    command.add(System.getProperty("java.home") + "/bin/java");
    command.add("-XX:TieredStopAtLevel=1");
    command.addAll(launch);
    command.addAll(List.of("sweep", "-o", output));
    command.addAll(List.of(args));
    Path log = folder.resolve(output + ".log");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder.environment().put("SPARK_LOCAL_IP", LOOPBACK);
    builder.environment().put("SPARK_LOCAL_HOSTNAME", LOOPBACK);
    Process process = builder.start();
    try {
      assertThat(process.waitFor(10, TimeUnit.MINUTES)).as("it ends").isTrue();
    } finally {
      process.destroyForcibly();
    }
    String printed = Files.readString(log);
    assertThat(process.exitValue()).as(printed).isZero();
    return printed;
  }

  private Map<String, String> hashes(String output) throws IOException {
    Path top = folder.resolve(output);
    Map<String, String> hashes = new TreeMap<>();
    try (Stream<Path> files = Files.walk(top)) {
      files
          .filter(Files::isRegularFile)
          .forEach(file -> hashes.put(top.relativize(file).toString(), Sha256.of(file)));
    }
    return hashes;
  }
}
