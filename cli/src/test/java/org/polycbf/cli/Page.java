package org.polycbf.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A page of the manual, named by its path from the root of the checkout. */
record Page(String name, String text) {
  private static final Pattern BLOCK = Pattern.compile("(?ms)^( *)```(\\w*)\n(.*?)^\\1```$");
  private static final Pattern CODE = Pattern.compile("`([^`]+)`");

  /** A fenced block. Its language is empty if it names none. */
  record Block(String language, String text) {}

  static Page read(String name) throws IOException {
    return new Page(name, Files.readString(Cli.ROOT.resolve(name)));
  }

  static List<Page> all() throws IOException {
    List<Page> pages = new ArrayList<>(List.of(read("README.md"), read("prover/README.md")));
    try (Stream<Path> files = Files.list(Cli.ROOT.resolve("docs"))) {
      for (Path file : files.filter(path -> path.toString().endsWith(".md")).sorted().toList()) {
        pages.add(read("docs/" + file.getFileName()));
      }
    }
    return pages;
  }

  /** Returns the texts between backticks. */
  static List<String> codeIn(String prose) {
    return CODE.matcher(prose).results().map(code -> code.group(1).replace('\n', ' ')).toList();
  }

  List<Block> blocks() {
    return BLOCK
        .matcher(text)
        .results()
        .map(block -> new Block(block.group(2), block.group(3).indent(-block.group(1).length())))
        .toList();
  }

  List<String> samples(String language) {
    return blocks().stream()
        .filter(block -> block.language().equals(language))
        .map(Block::text)
        .toList();
  }

  /** Returns the one block in a language, and fails if the page has gained another. */
  String sample(String language) {
    List<String> samples = samples(language);
    assertThat(samples).as("the %s blocks of %s", language, name).hasSize(1);
    return samples.get(0);
  }

  /** Returns all but the fenced blocks. */
  String prose() {
    return BLOCK.matcher(text).replaceAll("");
  }

  @Override
  public String toString() {
    return name;
  }
}
