package org.polycbf.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.polycbf.internal.io.TextFile;

class SensorArchiveTest {
  @Test
  void pathsLeadToThePackedFilesAndNotToTheDisk(@TempDir Path disk) throws IOException {
    Path home = Files.createDirectory(disk.resolve("problems"));
    Path cloud = Files.writeString(disk.resolve("a cloud.csv"), "1,2");
    SensorArchive archive =
        SensorArchive.pack(home, List.of(home.resolve("../a cloud.csv"), cloud));
    Files.delete(cloud);
    Files.writeString(home.resolve("left.csv"), "3,4");

    for (String name : List.of("../a cloud.csv", cloud.toString())) {
      String text = archive.open(folder -> TextFile.read(folder.resolve(name), 1));
      assertThat(text).isEqualTo("1,2");
    }
    boolean found = archive.open(folder -> Files.exists(folder.resolve("left.csv")));
    assertThat(found).isFalse();
  }
}
