package org.polycbf.cli.report;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Markup. Text becomes markup only through {@link #text}, which escapes it. */
record Html(String markup) {

  static Html text(String text) {
    return new Html(
        text.replace("&", "&amp;")
            .replace("<", "&lt;")
            .replace(">", "&gt;")
            .replace("\"", "&quot;"));
  }

  /** Makes an element. The tag may go on with attributes, and is never a user's text. */
  static Html of(String tag, Html... content) {
    return of(tag, Stream.of(content));
  }

  static Html of(String tag, String text) {
    return of(tag, text(text));
  }

  static Html of(String tag, Stream<Html> content) {
    return new Html("<" + tag + ">" + join(content).markup + "</" + tag.split(" ", 2)[0] + ">");
  }

  static Html join(Stream<Html> parts) {
    return new Html(parts.map(Html::markup).collect(Collectors.joining()));
  }

  /** Makes a table that scrolls within the page, also by the keyboard. */
  static Html table(List<String> heads, Stream<Html> rows) {
    Html head = of("thead", of("tr", heads.stream().map(name -> of("th", name))));
    return of("div class=\"scroll\" tabindex=\"0\"", of("table", head, of("tbody", rows)));
  }

  /** Lists values by their labels. */
  static Html facts(List<Map.Entry<String, String>> facts) {
    return of(
        "dl",
        facts.stream()
            .flatMap(fact -> Stream.of(of("dt", fact.getKey()), of("dd", fact.getValue()))));
  }
}
