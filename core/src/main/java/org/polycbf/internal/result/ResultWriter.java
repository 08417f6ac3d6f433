package org.polycbf.internal.result;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.polycbf.internal.io.Json;
import org.polycbf.internal.io.Node;
import org.polycbf.internal.io.Numerals;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Curves;
import org.polycbf.internal.model.Lifting;
import org.polycbf.internal.model.Step;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.problem.Alphas;
import org.polycbf.internal.problem.SensorPaths;

/** Lays a result out as JSON that people can read and compare: one row of A to a line. */
final class ResultWriter {
  private static final int LINE = 72;

  private ResultWriter() {}

  static String text(Certificate result, Path folder) {
    List<String> members = new ArrayList<>();
    members.add(member("format", String.valueOf(ResultFile.format(result))));
    members.add(member("status", string(ResultFile.word(result.status()))));
    if (!result.reason().isEmpty()) {
      members.add(member("reason", string(result.reason())));
    }
    result
        .counterexample()
        .ifPresent(c -> members.add(member("counterexample", counterexample(c))));
    members.add(member("method", string(result.method())));
    members.add(
        member("states", row(result.problem().stateNames().stream().map(ResultWriter::string))));
    members.add(
        member("inputs", row(result.problem().inputNames().stream().map(ResultWriter::string))));
    if (result.problem().document().find("E").isPresent()) {
      members.add(
          member(
              "disturbances",
              row(result.problem().disturbanceNames().stream().map(ResultWriter::string))));
    }
    members.add(member("alpha", scalar(Alphas.text(result.alpha()))));
    members.add(member("volume", Decimals.text(result.volume())));
    members.add(member("starts", states(result.starts())));
    members.add(member("starts_left_out", states(result.startsLeftOut())));
    members.add(
        member(
            "pieces", block("[", result.pieces().stream().map(ResultWriter::piece).toList(), "]")));
    members.add(member("problem", node(SensorPaths.from(folder, result.problem()))));
    // The digest is of what a reader will see, so it is taken from the text.
    Node.Table written = Json.parse(block("{", members, "}"), "the result").table("a result");
    members.add(member("digest", string(Digest.of(written))));
    return block("{", members, "}") + "\n";
  }

  private static String counterexample(Counterexample found) {
    return block(
        "{",
        List.of(member("state", decimals(found.state())), member("reason", string(found.reason()))),
        "}");
  }

  static String piece(Barrier piece) {
    return piece
        .curves()
        .map(curves -> curved(piece, curves))
        .or(() -> piece.lifting().map(lifting -> lifted(piece, lifting)))
        .orElseGet(() -> plain(piece));
  }

  private static String lifted(Barrier piece, Lifting lifting) {
    List<String> members = new ArrayList<>();
    members.add(member("kind", string("lifted")));
    members.add(member("extra", String.valueOf(lifting.extra())));
    members.add(member("rows", matrix(lifting.rows())));
    piece.step().ifPresent(step -> members.add(member("step", step(step))));
    members.add(member("law", matrix(lifting.law())));
    members.add(member("drift", matrix(lifting.drift())));
    members.add(member("gain", Decimals.text(lifting.gain())));
    members.add(
        member(
            "multipliers",
            block("[", lifting.multipliers().stream().map(ResultWriter::sum).toList(), "]")));
    return block("{", members, "}");
  }

  private static String sum(List<Lifting.Multiplier> terms) {
    return row(terms.stream().map(term -> term.row() + ", " + Decimals.text(term.weight())));
  }

  private static String curved(Barrier piece, Curves curves) {
    List<String> members = new ArrayList<>();
    members.add(member("kind", string("curved")));
    members.add(
        member(
            "h", block("[", curves.rows().stream().map(row -> string(row.text())).toList(), "]")));
    members.add(member("hull", matrix(piece.rows())));
    members.add(
        member(
            "law",
            fitted("[", curves.law().stream().map(input -> scalar(input.text())).toList(), "]")));
    if (!curves.inputs().isEmpty()) {
      members.add(member("inputs", matrix(curves.inputs())));
    }
    curves.estimate().ifPresent(estimate -> members.add(member("estimate", estimate(estimate))));
    return block("{", members, "}");
  }

  private static String plain(Barrier piece) {
    List<String> a =
        piece.rows().stream().map(row -> decimals(row.subList(0, row.size() - 1))).toList();
    List<String> b =
        piece.rows().stream().map(row -> Decimals.text(row.get(row.size() - 1))).toList();
    List<String> members = new ArrayList<>();
    members.add(member("kind", string("polytope")));
    members.add(member("A", block("[", a, "]")));
    members.add(member("b", fitted("[", b, "]")));
    piece.step().ifPresent(step -> members.add(member("step", step(step))));
    piece
        .reduction()
        .ifPresent(simple -> members.add(member("reduction", ReductionWriter.text(simple))));
    return block("{", members, "}");
  }

  private static String step(Step step) {
    List<String> members = new ArrayList<>();
    members.add(
        member(
            "stages", block("[", step.stages().stream().map(ResultWriter::stage).toList(), "]")));
    members.add(
        member("margins", fitted("[", step.margins().stream().map(Decimals::text).toList(), "]")));
    members.add(member("inputs", matrix(step.inputs())));
    members.add(member("jacobian", matrix(step.jacobian())));
    step.estimate().ifPresent(estimate -> members.add(member("estimate", estimate(estimate))));
    step.rates().ifPresent(rates -> members.add(member("rates", ReductionWriter.text(rates))));
    return block("{", members, "}");
  }

  private static String estimate(Step.Estimate estimate) {
    return fitted(
        "{",
        List.of(
            member("error", decimals(estimate.error())),
            member("steps", String.valueOf(estimate.steps()))),
        "}");
  }

  private static String stage(Step.Stage stage) {
    return fitted(
        "{",
        List.of(member("gain", Decimals.text(stage.gain())), member("map", matrix(stage.map()))),
        "}");
  }

  private static String matrix(List<List<BigDecimal>> rows) {
    return fitted("[", rows.stream().map(ResultWriter::decimals).toList(), "]");
  }

  private static String states(List<double[]> states) {
    return fitted(
        "[",
        states.stream().map(s -> row(Arrays.stream(s).mapToObj(Decimals::text))).toList(),
        "]");
  }

  private static String node(Node node) {
    if (node instanceof Node.Table table) {
      return fitted(
          "{", table.entries().stream().map(e -> member(e.key(), node(e.value()))).toList(), "}");
    }
    if (node instanceof Node.Items items) {
      return fitted("[", items.values().stream().map(ResultWriter::node).toList(), "]");
    }
    return node.isNull() ? "null" : scalar(node.text("text"));
  }

  /** A decimal that other tools would round goes in quotes, where it means the same. */
  static String scalar(String text) {
    return Numerals.tryParse(text)
        .filter(Numerals::survivesDoubles)
        .map(Decimals::text)
        .orElseGet(() -> string(text));
  }

  private static String decimals(List<BigDecimal> values) {
    return row(values.stream().map(Decimals::text));
  }

  private static String row(Stream<String> parts) {
    return "[" + String.join(", ", parts.toList()) + "]";
  }

  static String fitted(String open, List<String> parts, String close) {
    String line = open + String.join(", ", parts) + close;
    return line.length() <= LINE ? line : block(open, parts, close);
  }

  static String block(String open, List<String> parts, String close) {
    return parts.isEmpty()
        ? open + close
        : open + ("\n" + String.join(",\n", parts)).replace("\n", "\n  ") + "\n" + close;
  }

  static String member(String key, String value) {
    return string(key) + ": " + value;
  }

  static String string(String text) {
    return '"' + new String(JsonStringEncoder.getInstance().quoteAsString(text)) + '"';
  }
}
