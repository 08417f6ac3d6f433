package org.polycbf.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/** An export, built with the strictest settings of its language, and the command that runs it. */
record Exported(Path folder, String program) {
  static final List<String> LANGUAGES = List.of("c", "python", "java");
  static final String STRICT = "-Wall -Wextra -Wshadow -pedantic -Werror";
  static final String SANITIZERS = " -fsanitize=address,undefined -fno-sanitize-recover=all";

  /** Runs what was built with them. There is no heap, and the leak checker fails in containers. */
  static final String SANITIZED = "ASAN_OPTIONS=detect_leaks=0 ./a.out";

  static Exported write(Path result, String language, Path folder, String... options) {
    Stream<Object> command =
        Stream.of("export", result, "--to", language, "-o", folder, "--allow-unproved");
    Cli run = Cli.run(Stream.concat(command, Stream.of(options)).toArray());
    assertThat(run.exit()).as(run.err()).isZero();
    return new Exported(folder, "");
  }

  static Exported build(Path result, String language, Path parent) throws Exception {
    Exported files = write(result, language, parent.resolve(language));
    String program =
        switch (language) {
          case "c" -> {
            require("gcc");
            files.succeed("gcc -std=c99 " + STRICT + SANITIZERS + " *.c -lm");
            yield SANITIZED;
          }
          case "python" -> {
            require("python3");
            yield "python3 -B -S -W error main.py";
          }
          default -> files.javac("Main");
        };
    return new Exported(files.folder, program);
  }

  /** Skips the test if a tool is missing, except in CI. */
  static void require(String... tools) {
    for (String tool : tools) {
      boolean found = find(tool).isPresent();
      assumeTrue(found || System.getenv("POLYCBF_CI") != null, tool + " is not on the PATH");
      assertThat(found).as(tool + " is on the PATH").isTrue();
    }
  }

  static Optional<Path> find(String tool) {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
        .map(place -> Path.of(place, tool))
        .filter(Files::isExecutable)
        .findFirst();
  }

  /** Compiles the folder, and returns the command that runs a class. */
  String javac(String mainClass) throws IOException {
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    try (Stream<Path> files = Files.list(folder)) {
      String[] arguments =
          Stream.concat(
                  Stream.of(
                      "-Xlint:all",
                      "-Werror",
                      "-proc:none",
                      "-encoding",
                      "US-ASCII",
                      "-cp",
                      folder.toString(),
                      "-d",
                      folder.toString()),
                  files.map(Path::toString).filter(name -> name.endsWith(".java")))
              .toArray(String[]::new);
      int exit = ToolProvider.getSystemJavaCompiler().run(null, errors, errors, arguments);
      assertThat(exit).as("%s", errors).isZero();
    }
    return "'"
        + System.getProperty("java.home")
        + "/bin/java' -XX:TieredStopAtLevel=1 "
        + mainClass;
  }

  /** Runs a shell command in the folder. */
  Cli shell(String command, String input) throws IOException, InterruptedException {
    Path in = Files.writeString(folder.resolve("stdin"), input);
    Path out = folder.resolve("stdout");
    Path err = folder.resolve("stderr");
    Process process =
        start(command)
            .redirectInput(in.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
    try {
      assertThat(process.waitFor(5, TimeUnit.MINUTES)).as(command + " ends").isTrue();
    } finally {
      process.destroyForcibly();
    }
    return new Cli(process.exitValue(), Files.readString(out), Files.readString(err));
  }

  ProcessBuilder start(String command) {
    return new ProcessBuilder("sh", "-c", command).directory(folder.toFile());
  }

  String succeed(String command) throws IOException, InterruptedException {
    Cli run = shell(command, "");
    assertThat(run.exit()).as("%s%n%s%s", command, run.out(), run.err()).isZero();
    return run.out();
  }

  String answer(String input) throws IOException, InterruptedException {
    Cli run = shell(program, input);
    assertThat(run.exit()).as(run.err()).isZero();
    return run.out();
  }

  /** Runs the vectors that the export came with. */
  void check() throws IOException, InterruptedException {
    assertThat(succeed(program + " --check")).matches("(\\d{3,}) of \\1 vectors passed\\s+");
  }
}
