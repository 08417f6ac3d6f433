package org.polycbf.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class PageLinksTest {
  private static final Pattern RELATIVE_LINK =
      Pattern.compile("(?:\\]\\(|(?:src|href)=\")(?!\\w+:)([^#)\"]*)(?:#([^)\"]*))?[)\"]");
  private static final Pattern HEADING = Pattern.compile("(?m)^#+ (.*)$");

  static List<Page> pages() throws IOException {
    return Page.all();
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everyRelativeLinkLeadsToAFileAndItsHeading(Page page) throws IOException {
    Path from = Cli.ROOT.resolve(page.name());
    String prose = page.prose().replaceAll("`[^`]+`", "code");
    List<String> broken = new ArrayList<>();

    for (MatchResult link : RELATIVE_LINK.matcher(prose).results().toList()) {
      Path to = link.group(1).isEmpty() ? from : from.resolveSibling(link.group(1));
      if (!Files.exists(to) || (link.group(2) != null && !anchors(to).contains(link.group(2)))) {
        broken.add(link.group());
      }
    }

    assertThat(broken).as("broken links in %s", page).isEmpty();
  }

  /** Names each heading as GitHub does, which numbers those that repeat. */
  private static Set<String> anchors(Path file) throws IOException {
    Set<String> anchors = new HashSet<>();
    for (MatchResult heading :
        HEADING.matcher(Page.read(file.toString()).prose()).results().toList()) {
      String words = heading.group(1).toLowerCase(Locale.ROOT);
      String stem = words.replaceAll("[^\\p{L}\\p{N} _-]", "").replace(' ', '-');
      String anchor = stem;
      for (int repeat = 1; !anchors.add(anchor); repeat++) {
        anchor = stem + "-" + repeat;
      }
    }
    return anchors;
  }

  @Test
  void theReadmeListsEveryPage() throws IOException {
    String readme = Page.read("README.md").text();

    assertThat(Page.all())
        .filteredOn(page -> !page.name().equals("README.md"))
        .allMatch(page -> readme.contains("](" + page.name() + ") |"));
  }
}
