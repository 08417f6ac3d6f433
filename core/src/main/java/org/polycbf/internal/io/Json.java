package org.polycbf.internal.io;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.io.JsonEOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Reads JSON, keeping each number as it was written. */
public final class Json {
  private static final int MOST_TOKENS = 2_000_000;

  // Tokens are counted only if they have a limit.
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNumberLength(Numerals.MAX_LENGTH)
                  .maxTokenCount(Long.MAX_VALUE)
                  .build())
          .build();

  private Json() {}

  /** Returns the one value in the text. */
  public static Node parse(String text, String source) {
    try (JsonParser parser = FACTORY.createParser(text)) {
      if (parser.nextToken() == null) {
        throw Place.of(source).error("the file is empty");
      }
      Node root = node(parser, source, 0);
      if (parser.nextToken() != null) {
        throw place(parser, source).error("there is more text after the end of the JSON");
      }
      return root;
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      // Jackson's messages go on to advise the programmer.
      String cause =
          e instanceof JsonEOFException
              ? "it ends too soon"
              : e.getOriginalMessage()
                  .replaceFirst("(?s)(: enable `| \\(for \\w+ starting|, from `).*", "");
      throw new Place(source, at == null ? 0 : at.getLineNr())
          .error("this is not JSON: " + cause, e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Tells whether the text starts as a JSON object with one of these keys, even if cut short. */
  public static boolean hasKey(String text, Set<String> keys) {
    try (JsonParser parser = FACTORY.createParser(text)) {
      if (parser.nextToken() != JsonToken.START_OBJECT) {
        return false;
      }
      while (parser.nextToken() == JsonToken.FIELD_NAME) {
        if (keys.contains(parser.currentName())) {
          return true;
        }
        parser.nextToken();
        parser.skipChildren();
      }
      return false;
    } catch (IOException notJson) {
      return false;
    }
  }

  private static Place place(JsonParser parser, String source) {
    return new Place(source, parser.currentTokenLocation().getLineNr());
  }

  private static Node node(JsonParser parser, String source, int depth) throws IOException {
    Place place = place(parser, source);
    if (depth > Node.MAX_DEPTH) {
      throw place.error("the document is nested too deeply");
    }
    if (parser.currentTokenCount() > MOST_TOKENS) {
      throw place.error("JSON is limited to " + MOST_TOKENS + " values, keys and brackets");
    }
    if (parser.hasToken(JsonToken.START_ARRAY)) {
      List<Node> items = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        items.add(node(parser, source, depth + 1));
      }
      return new Node.Items(items, place);
    }
    if (parser.hasToken(JsonToken.START_OBJECT)) {
      List<Node.Entry> entries = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_OBJECT) {
        String key = parser.currentName();
        Place keyPlace = place(parser, source);
        parser.nextToken();
        entries.add(new Node.Entry(key, node(parser, source, depth + 1), keyPlace));
      }
      return new Node.Table(entries, place);
    }
    return new Node.Text(parser.hasToken(JsonToken.VALUE_NULL) ? "" : parser.getText(), place);
  }
}
