package org.polycbf.internal.learn.lifted;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.polycbf.internal.measure.Simplex;
import org.polycbf.internal.measure.Slab;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Lifting;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.number.Vectors;

/**
 * The points whose whole future under a loop stays within its limits. Each side of each limit has a
 * chain of rows, one for each step ahead, which ends where the rows so far imply the next (Gilbert
 * and Tan, 1991). So every row but the last of a chain has the next one as its only multiplier.
 */
final class Chains {
  /** A chain's end is placed to within this share of its length. */
  private static final double PRECISION = 0.04;

  private final Loop loop;
  private final int mostRows;
  private final Deadline deadline;

  /** For each limit, what it asks of each step ahead. These grow as they are needed. */
  private final List<List<Slab>> futures = new ArrayList<>();

  private final List<Chain> chains = new ArrayList<>();

  /** Whether each low side is the mirror of a high one, and so needs no programs of its own. */
  private final boolean even;

  /** The slabs of the program. The limits come first, and so its box does. */
  private final List<Link> links = new ArrayList<>();

  private record Link(int limit, int step) {}

  private static final class Chain {
    final int limit;
    final int sign;
    int length = 1;

    /** What implies the row after its last, if that is known. */
    Optional<List<Side>> closure = Optional.empty();

    Chain(int limit, int sign) {
      this.limit = limit;
      this.sign = sign;
    }
  }

  private record Side(Link link, int sign, double weight) {}

  Chains(Loop loop, int mostRows, Deadline deadline) {
    this.loop = loop;
    this.mostRows = mostRows;
    this.deadline = deadline;
    even = loop.limits.stream().allMatch(Slab::isEven) && Vectors.norm(loop.plant.constant) == 0;
    for (Slab limit : loop.limits) {
      for (int sign : even ? new int[] {1} : new int[] {1, -1}) {
        if (Double.isFinite(limit.end(sign))) {
          chains.add(new Chain(futures.size(), sign));
        }
      }
      futures.add(new ArrayList<>(List.of(limit)));
    }
  }

  /**
   * Ends every chain, and tells whether that took no more than the rows and the time allowed.
   *
   * @param guess about how many steps the longest chain has
   */
  boolean close(int guess) {
    for (Chain chain : chains) {
      // The bounds on the extra variables are loose, so as a rule they have no future of their own.
      chain.length = chain.limit >= loop.plant.n && chain.limit < loop.size ? 1 : guess;
    }
    if (!extend(0.3, 2 * mostRows)) {
      return false;
    }
    shorten();
    return extend(PRECISION, mostRows);
  }

  int rows() {
    return chains.stream().mapToInt(chain -> chain.length).sum() * (even ? 2 : 1);
  }

  /** More rows leave an ended chain ended. */
  private boolean extend(double share, int limit) {
    while (rows() <= limit && chains.stream().allMatch(this::holdsZero)) {
      List<Chain> open = chains.stream().filter(chain -> chain.closure.isEmpty()).toList();
      if (open.isEmpty()) {
        return true;
      }
      Simplex program = program();
      for (Chain chain : open) {
        if (deadline.passed()) {
          return false;
        }
        chain.closure = closure(program, chain, chain.length);
      }
      for (Chain chain : open) {
        if (chain.closure.isEmpty()) {
          chain.length += 1 + (int) (share * chain.length);
        }
      }
    }
    return false;
  }

  /** Disturbances use up the room, step by step. */
  private boolean holdsZero(Chain chain) {
    return slab(new Link(chain.limit, chain.length)).end(chain.sign) > 0;
  }

  /** Drops the rows at the end of each chain that the others imply. */
  private void shorten() {
    for (Chain chain : chains) {
      int low = 0;
      Simplex program = chain.length > 1 ? program() : null;
      while (program != null
          && chain.length - low > Math.max(1, PRECISION * chain.length)
          && !deadline.passed()) {
        int before = chain.length;
        setLength(program, chain, (low + before) / 2);
        Optional<List<Side>> closure = closure(program, chain, chain.length);
        if (closure.isPresent()) {
          chain.closure = closure;
        } else {
          low = chain.length;
          setLength(program, chain, before);
        }
      }
    }
    for (Chain chain : chains) {
      chain.closure =
          chain.closure.filter(sides -> sides.stream().allMatch(side -> has(side.link, side.sign)));
    }
  }

  private void setLength(Simplex program, Chain chain, int length) {
    chain.length = length;
    for (int r = 0; r < links.size(); r++) {
      if (links.get(r).limit == chain.limit) {
        Slab slab = kept(links.get(r));
        program.setEnds(r, slab.low(), slab.high());
      }
    }
  }

  private Optional<Chain> chain(int limit, int sign) {
    return chains.stream().filter(c -> c.limit == limit && (even || c.sign == sign)).findAny();
  }

  private boolean has(Link link, int sign) {
    return chain(link.limit, sign).filter(chain -> link.step < chain.length).isPresent();
  }

  private Slab slab(Link link) {
    List<Slab> future = futures.get(link.limit);
    while (future.size() <= link.step) {
      future.add(loop.rounded(loop.before(future.get(future.size() - 1))));
    }
    return future.get(link.step);
  }

  /** Returns a slab without the sides that are past the ends of their chains. */
  private Slab kept(Link link) {
    Slab slab = slab(link);
    return new Slab(
        slab.normal(),
        has(link, -1) ? slab.low() : Double.NEGATIVE_INFINITY,
        has(link, 1) ? slab.high() : Double.POSITIVE_INFINITY);
  }

  private Simplex program() {
    link();
    return new Simplex(links.stream().map(this::kept).toList());
  }

  private void link() {
    int[] lengths = new int[futures.size()];
    chains.forEach(chain -> lengths[chain.limit] = Math.max(lengths[chain.limit], chain.length));
    links.clear();
    for (int limit = 0; limit < lengths.length; limit++) {
      links.add(new Link(limit, 0));
    }
    for (int limit = 0; limit < lengths.length; limit++) {
      for (int step = 1; step < lengths[limit]; step++) {
        links.add(new Link(limit, step));
      }
    }
  }

  /** Looks for rows that imply a chain's row for one step, with all rounding allowed for. */
  private Optional<List<Side>> closure(Simplex program, Chain chain, int step) {
    Slab next = loop.before(slab(new Link(chain.limit, step - 1)));
    double[] objective = Vectors.times(chain.sign, next.normal());
    double room = next.end(chain.sign);
    if (program.maximise(objective, room - 1e-6) > room) {
      return Optional.empty();
    }
    List<Side> sides = new ArrayList<>();
    double[] rest = objective.clone();
    for (Simplex.Term term : program.terms(objective)) {
      Side side = new Side(links.get(term.slab()), term.sign(), term.weight());
      Slab slab = slab(side.link);
      Vectors.add(rest, -side.sign * side.weight, slab.normal());
      room -= side.weight * (slab.end(side.sign) + 1e-14 * loop.most(slab.normal()));
      sides.add(side);
    }
    return loop.most(rest) <= room ? Optional.of(sides) : Optional.empty();
  }

  /** Returns the piece, once the chains are closed. Its filter has the gain given. */
  Barrier barrier(BigDecimal filterGain) {
    link();
    Plant plant = loop.plant;
    List<Side> sides = new ArrayList<>();
    Map<Side, Integer> places = new HashMap<>();
    for (Link link : links) {
      for (int sign = -1; sign <= 1; sign += 2) {
        if (has(link, sign)) {
          places.put(new Side(link, sign, 1), sides.size());
          sides.add(new Side(link, sign, 1));
        }
      }
    }
    double gain = loop.design.gain();
    List<List<BigDecimal>> rows = new ArrayList<>();
    List<List<Lifting.Multiplier>> multipliers = new ArrayList<>();
    List<BigDecimal> margins = new ArrayList<>();
    for (Side side : sides) {
      Slab slab = slab(side.link);
      rows.add(plant.row(Vectors.times(-side.sign, slab.normal()), slab.end(side.sign)));
      margins.add(Decimals.of(plant.margin(slab.normal())));
      multipliers.add(
          successors(side).stream()
              .map(
                  next ->
                      new Lifting.Multiplier(
                          places.getOrDefault(new Side(next.link, next.sign, 1), -1),
                          Decimals.of(gain * next.weight)))
              .toList());
    }
    List<List<BigDecimal>> law = new ArrayList<>();
    for (int j = 0; j < plant.m; j++) {
      law.add(plant.law(j, loop.law[j]));
    }
    List<List<BigDecimal>> drift =
        Arrays.stream(loop.rates, plant.n, loop.size).map(rate -> plant.row(rate, 0)).toList();
    return new Barrier(
        new Lifting(loop.size - plant.n, rows, law, drift, Decimals.of(gain), multipliers),
        plant.step(filterGain, margins));
  }

  private List<Side> successors(Side side) {
    Link next = new Link(side.link.limit, side.link.step + 1);
    if (has(next, side.sign)) {
      return List.of(new Side(next, side.sign, 1));
    }
    Chain chain = chain(next.limit, side.sign).orElseThrow();
    return chain.closure.orElseThrow().stream()
        .map(own -> new Side(own.link, own.sign * side.sign * chain.sign, own.weight))
        .toList();
  }
}
