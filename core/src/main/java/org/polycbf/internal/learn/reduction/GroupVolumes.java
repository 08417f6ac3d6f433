package org.polycbf.internal.learn.reduction;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Part;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.problem.ExpressionText;

/**
 * Adds up the {@link KernelEstimate}s of a simple model's groups. Those that are alike need one.
 */
final class GroupVolumes {
  /** The log volume of a group that has no set. */
  static final double NONE = -1000;

  private final Decomposition parts;
  private final Map<String, Double> known = new HashMap<>();
  private long work;

  GroupVolumes(Decomposition parts) {
    this.parts = parts;
  }

  /** Returns how much has been estimated so far, in groups of two states. */
  long work() {
    return work;
  }

  /** Returns the log volume, which is lower by {@link #NONE} for each group that has no set. */
  double of(Model simple, double gain) {
    List<Model> groups = Part.of(bare(simple), List.of()).stream().map(Part::model).toList();
    List<String> keys = groups.stream().map(group -> gain + key(group)).toList();
    List<Integer> fresh =
        IntStream.range(0, keys.size())
            .filter(g -> !known.containsKey(keys.get(g)) && keys.indexOf(keys.get(g)) == g)
            .boxed()
            .toList();
    List<Double> sizes =
        fresh.parallelStream()
            .map(groups::get)
            .map(group -> KernelEstimate.of(group, group.starts().get(0), gain).orElse(NONE))
            .toList();
    for (int k = 0; k < fresh.size(); k++) {
      known.put(keys.get(fresh.get(k)), sizes.get(k));
      work += (long) Math.pow(3, Math.max(0, groups.get(fresh.get(k)).stateCount() - 2));
    }
    return groups.isEmpty()
        ? NONE
        : keys.stream().mapToDouble(key -> known.getOrDefault(key, NONE)).sum();
  }

  /** Leaves only the box and the rates, with the state at rest as the start. */
  private Model bare(Model simple) {
    return new Model(
        simple.states(),
        simple.inputs(),
        simple.disturbances(),
        simple.rates(),
        List.of(),
        List.of(),
        List.of(parts.trim.state()),
        simple.alpha(),
        Optional.empty(),
        simple.feedback(),
        List.of(),
        List.of(),
        simple.sides(),
        simple.discrete());
  }

  private static String key(Model group) {
    List<Range> ranges =
        Stream.of(group.states(), group.inputs(), group.disturbances())
            .flatMap(List::stream)
            .toList();
    List<String> names = IntStream.range(0, ranges.size()).mapToObj(v -> "v" + v).toList();
    return List.of(
            ranges.stream().map(Range::enclosure).toList(),
            group.rates().stream().map(rate -> ExpressionText.of(rate, names)).toList(),
            group.sides(),
            Arrays.toString(group.starts().get(0)))
        .toString();
  }
}
