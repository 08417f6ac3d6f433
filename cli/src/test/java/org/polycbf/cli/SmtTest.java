package org.polycbf.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SmtTest {
  @TempDir Path folder;

  @Test
  void verifyWritesTheClaimBesideItsAnswer() {
    Cli run = verify("mid-edge");

    assertThat(run.exit()).isEqualTo(1);
    assertThat(folder.resolve("claim.smt2"))
        .content()
        .contains("(declare-const x1 Real)")
        .endsWith("(check-sat)\n");
  }

  @Test
  void aModelThatItCannotExpressIsBadInput() {
    Cli run = verify("spike");

    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains("spike.yaml", "cannot express exp");
    assertThat(folder).isEmptyDirectory();
  }

  private Cli verify(String name) {
    return Cli.run(
        "verify",
        Cli.CASES.resolve(name + ".yaml"),
        "--barrier",
        Cli.CASES.resolve(name + ".json"),
        "--smt",
        folder.resolve("claim.smt2"));
  }
}
