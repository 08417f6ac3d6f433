package org.polycbf.internal.result;

import static org.polycbf.internal.result.ResultWriter.block;
import static org.polycbf.internal.result.ResultWriter.fitted;
import static org.polycbf.internal.result.ResultWriter.member;
import static org.polycbf.internal.result.ResultWriter.scalar;
import static org.polycbf.internal.result.ResultWriter.string;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.expr.Constant;
import org.polycbf.internal.model.Formula;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.RateLimits;
import org.polycbf.internal.model.Reduction;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.number.Rational;

/** Lays out a piece's reduction and its limits on the rates, whose ranges must be decimals. */
final class ReductionWriter {
  private ReductionWriter() {}

  static String text(Reduction reduction) {
    List<String> disturbances =
        IntStream.range(0, reduction.values().size())
            .mapToObj(
                k ->
                    named(
                        reduction.disturbances().get(k),
                        member("value", scalar(reduction.values().get(k).text()))))
            .toList();
    return block(
        "{",
        List.of(
            member("states", byName(reduction.states().stream().flatMap(Optional::stream))),
            member(
                "inputs",
                block("[", reduction.inputs().stream().map(ReductionWriter::named).toList(), "]")),
            member("disturbances", block("[", disturbances, "]")),
            member("rates", formulas(reduction.rates())),
            member(
                "errors",
                byName(reduction.errors().stream().filter(error -> !error.enclosure().isZero()))),
            member("law", formulas(reduction.law()))),
        "}");
  }

  static String text(RateLimits rates) {
    List<String> limits =
        rates.limits().stream()
            .map(
                limit ->
                    named(
                        limit.rate(),
                        member("state", string(limit.changes().get(0).name())),
                        member(
                            "changes",
                            fitted(
                                "[",
                                limit.changes().stream().map(ReductionWriter::ends).toList(),
                                "]"))))
            .toList();
    return block(
        "{",
        List.of(member("limits", block("[", limits, "]")), member("law", formulas(rates.law()))),
        "}");
  }

  private static String formulas(List<Formula> formulas) {
    return fitted("[", formulas.stream().map(formula -> scalar(formula.text())).toList(), "]");
  }

  private static String named(Range range, String... more) {
    return fitted(
        "{",
        Stream.concat(
                Stream.of(member("name", string(range.name())), member("range", ends(range))),
                Arrays.stream(more))
            .toList(),
        "}");
  }

  private static String byName(Stream<Range> ranges) {
    return fitted("{", ranges.map(range -> member(range.name(), ends(range))).toList(), "}");
  }

  private static String ends(Range range) {
    return "[" + decimal(range.low()) + ", " + decimal(range.high()) + "]";
  }

  private static String decimal(Constant end) {
    Rational value = end.below();
    return Decimals.text(
        new BigDecimal(value.numerator()).divide(new BigDecimal(value.denominator())));
  }
}
