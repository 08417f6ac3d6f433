package org.polycbf.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Installs the Python package with the jars of this build, and runs its tests. */
class PythonPackageIT {
  private static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
  private static final Path LOG = Path.of("target/python.log").toAbsolutePath();
  private static final String ENVIRONMENT = "target/python";
  private static final String PYTHON = ROOT.resolve(ENVIRONMENT + "/bin/python").toString();
  private static final String CAN_BUILD =
      """
      import ensurepip, os, sys, sysconfig
      assert sys.version_info >= (3, 11), "the tests' libraries need Python 3.11 or later"
      assert os.path.exists(sysconfig.get_paths()["include"] + "/Python.h"), "no Python.h"
      """;

  @Test
  void passesItsTests() throws Exception {
    Exported.require("python3", "gcc");
    need(run("python3", "-c", CAN_BUILD), "Python cannot build the package");
    if (!Files.exists(ROOT.resolve(ENVIRONMENT + "/bin/pip"))) {
      need(run("python3", "-m", "venv", ENVIRONMENT), "Python cannot make an environment");
    }
    need(
        run(
            PYTHON,
            "-m",
            "pip",
            "install",
            "-q",
            "--no-compile",
            "-r",
            "python/tests/requirements.txt"),
        "pip cannot fetch the tests' libraries");

    boolean installed =
        run(PYTHON, "-m", "pip", "install", "--no-build-isolation", "--no-deps", ".");
    assertThat(installed).as("%s", log()).isTrue();

    String marks = Boolean.getBoolean("polycbf.slow") ? "" : "not slow";
    boolean passed = run(PYTHON, "-m", "pytest", "-q", "-rs", "-m", marks);
    System.out.println(log());
    assertThat(passed).as("pytest passes").isTrue();
  }

  /** Skips the test if something is missing, except in CI. */
  private static void need(boolean found, String otherwise) throws IOException {
    assumeTrue(found || System.getenv("POLYCBF_CI") != null, otherwise + ": " + log());
    assertThat(found).as("%s: %s", otherwise, log()).isTrue();
  }

  private static String log() throws IOException {
    return Files.readString(LOG);
  }

  private static boolean run(String... command) throws IOException, InterruptedException {
    ProcessBuilder builder =
        new ProcessBuilder(List.of(command))
            .directory(ROOT.toFile())
            .redirectErrorStream(true)
            .redirectOutput(LOG.toFile());
    builder.environment().put("POLYCBF_JAR", ROOT.resolve("cli/target/polycbf.jar").toString());
    builder.environment().put("PYTHONUTF8", "1");
    return builder.start().waitFor() == 0;
  }
}
