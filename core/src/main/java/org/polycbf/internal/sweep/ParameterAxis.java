package org.polycbf.internal.sweep;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.polycbf.BadInputException;
import org.polycbf.internal.io.Commas;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.io.TextFile;
import org.polycbf.internal.problem.Definition;

/** A parameter and the values that it takes, as they were written. */
public record ParameterAxis(String name, List<String> values) {
  static final Place OPTION = Place.of("--vary");

  /** Reads {@code limit=3,max(a,b),inf}. A comma within parentheses is part of its value. */
  public static ParameterAxis parse(String given) {
    String text = TextFile.tidy(given);
    int equals = text.indexOf('=');
    if (equals < 1 || text.chars().anyMatch(Character::isISOControl)) {
      throw OPTION.error("expected NAME=V1,V2, but found " + Place.quote(text));
    }
    List<String> values = Commas.split(text.substring(equals + 1));
    if (values.contains("")) {
      throw OPTION.error("a value is missing in " + Place.quote(text));
    }
    if (Set.copyOf(values).size() < values.size()) {
      throw OPTION.error("a value is given twice in " + Place.quote(text));
    }
    return new ParameterAxis(text.substring(0, equals).strip(), List.copyOf(values));
  }

  /** Returns the values from least to greatest, and then those that are no numbers. */
  public List<String> rising(Definition problem) {
    Map<String, Double> numbers =
        values.stream().collect(Collectors.toMap(v -> v, v -> number(v, problem)));
    return values.stream()
        .sorted(Comparator.comparingDouble(v -> numbers.getOrDefault(v, Double.NaN)))
        .toList();
  }

  /** Returns what a value comes to with a problem's parameters, or NaN if it is no number. */
  public static double number(String value, Definition problem) {
    if (value.matches("[-+]? *inf")) {
      return value.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    // A state's coordinates are expressions of parameters, as a value is.
    String state =
        problem.stateNames().stream().map(n -> n + "=" + value).collect(Collectors.joining(","));
    try {
      return problem.parseState(state, OPTION.source())[0];
    } catch (BadInputException noNumber) {
      return Double.NaN;
    }
  }
}
