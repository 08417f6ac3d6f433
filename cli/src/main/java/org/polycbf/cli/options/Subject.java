package org.polycbf.cli.options;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.polycbf.Verdict;
import org.polycbf.internal.measure.FactoredPolytope;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.result.Certificate;
import org.polycbf.internal.result.Filters;
import org.polycbf.runtime.SafetyFilter;

/** What a command was given: a problem, with a result for it if the file was one. */
public record Subject(Definition problem, Optional<Certificate> result) {
  /** Returns a problem file's name without its ending. */
  public static String name(Path file) {
    return String.valueOf(file.getFileName()).replaceFirst("(?i)\\.(ya?ml|json)$", "");
  }

  public Model model() {
    return problem.model();
  }

  public List<Barrier> pieces() {
    return result.map(Certificate::pieces).orElse(List.of());
  }

  public boolean isProved() {
    return result.filter(known -> known.status() == Verdict.PROVED).isPresent();
  }

  /** Returns a new filter if there is a set, proved or not. */
  public Optional<SafetyFilter> filter() {
    return pieces().isEmpty() ? Optional.empty() : result.map(Filters::of);
  }

  /** Returns the starts that the learner was asked to hold, or else those of the problem. */
  public List<double[]> starts() {
    return result.map(Certificate::starts).filter(s -> !s.isEmpty()).orElse(model().starts());
  }

  /**
   * Returns at least one state to start from: the centre of the state box if the set holds it, and
   * then a state deep in each piece.
   */
  Stream<double[]> middles() {
    double[] middle = model().states().stream().mapToDouble(Range::centre).toArray();
    Stream<double[]> deep =
        pieces().stream()
            .map(piece -> FactoredPolytope.of(piece, model()))
            .map(piece -> piece.isEmpty() ? middle : piece.centre());
    boolean outside = filter().filter(filter -> filter.margin(middle) <= 0).isPresent();
    return outside ? deep : Stream.concat(Stream.of(middle), deep);
  }
}
