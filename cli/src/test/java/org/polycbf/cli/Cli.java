package org.polycbf.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.polycbf.cli.console.Console;
import org.polycbf.internal.io.Json;
import org.polycbf.internal.io.Node;

/** What one command did, run through the real entry point. */
record Cli(int exit, String out, String err) {
  static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
  static final Path CASES = Path.of("src/test/resources/cases");
  static final Path JET_ENGINE = ROOT.resolve("examples/jet-engine.yaml");

  static Cli run(Object... args) {
    return piping("", args);
  }

  static Cli piping(String input, Object... args) {
    return on(
        new ByteArrayInputStream(input.getBytes(UTF_8)), new ByteArrayOutputStream(), false, args);
  }

  static Cli on(InputStream in, OutputStream out, boolean terminal, Object... args) {
    StringWriter err = new StringWriter();
    String[] words = Arrays.stream(args).map(Object::toString).toArray(String[]::new);
    int exit = Main.run(new Console(in, out, new PrintWriter(err), terminal, false), words);
    String text = out instanceof ByteArrayOutputStream bytes ? bytes.toString(UTF_8) : "";
    return new Cli(exit, text, err.toString());
  }

  /** Starts a command in a JVM of its own, as if on a terminal. */
  static Process start(Object... args) throws IOException {
    Stream<String> java =
        Stream.of(
            System.getProperty("java.home") + "/bin/java",
            "-Dpolycbf.terminal=true",
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName());
    return new ProcessBuilder(Stream.concat(java, Stream.of(args).map(Object::toString)).toList())
        .start();
  }

  /** Waits for a process whose output is small enough for a pipe to hold. */
  static Cli of(Process process) throws IOException, InterruptedException {
    process.getOutputStream().close();
    String out = new String(process.getInputStream().readAllBytes(), UTF_8);
    String err = new String(process.getErrorStream().readAllBytes(), UTF_8);
    return new Cli(process.waitFor(), out, err);
  }

  /** Saves a result for the problem and the CSV rows, whether or not they can be proved. */
  static Path result(Path folder, String problem, String rows) throws IOException {
    Path result = folder.resolve("set.result.json");
    run(
        "verify",
        Files.writeString(folder.resolve("problem.yaml"), problem),
        "--barrier",
        Files.writeString(folder.resolve("rows.csv"), rows),
        "-o",
        result);
    return result;
  }

  /** Runs a script in a folder, where a stand-in for the launcher skips only the build. */
  static Cli shell(Path folder, String javaOptions, String commands)
      throws IOException, InterruptedException {
    script(
        folder.resolve("polycbf"),
        "exec \"$JAVA\" " + javaOptions + " org.polycbf.cli.Main \"$@\"\n");
    ProcessBuilder shell = new ProcessBuilder("sh", "-ec", commands);
    shell.environment().put("JAVA", System.getProperty("java.home") + "/bin/java");
    shell.environment().put("CLASSPATH", System.getProperty("java.class.path"));
    return of(shell.directory(folder.toFile()).start());
  }

  static Path script(Path file, String body) throws IOException {
    Files.createDirectories(file.getParent());
    Files.writeString(file, "#!/bin/sh\n" + body);
    file.toFile().setExecutable(true);
    return file;
  }

  Node.Table json() {
    return Json.parse(out, "standard output").table("an object");
  }

  String fact(String key) {
    return json().get(key).text(key);
  }
}
