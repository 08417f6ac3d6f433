package org.polycbf.internal.learn.auto;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.polycbf.internal.learn.run.Outcome;
import org.polycbf.internal.learn.run.Progress;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.search.Answer;

/**
 * Proves the product of the parts' best sets now and then, since a stop may leave no time for that.
 * The clock decides when, which is harmless: only a run that is cut short ends with one of these.
 */
final class InterimProduct {
  /** After a proof, learning goes on for this many times as long before the next. */
  private static final double PAUSE = 5;

  private final List<Outcome> best;
  private final double[] volumes;
  private final Function<List<Outcome>, Outcome.Found> prover;
  private final Progress progress;
  private final AtomicBoolean proving = new AtomicBoolean();
  private volatile Deadline pause = () -> true;

  /** Takes each part's first set and its volume, and what proves a product of such sets. */
  InterimProduct(
      List<Outcome> first,
      double[] volumes,
      Function<List<Outcome>, Outcome.Found> prover,
      Progress progress) {
    best = new ArrayList<>(first);
    this.volumes = volumes.clone();
    this.prover = prover;
    this.progress = progress;
  }

  /** Returns what hears of the sets of some parts that are alike. */
  Progress parts(int[] indices) {
    return Progress.SILENT.keeping(
        (found, volume) -> {
          if (improve(indices, found, volume)) {
            prove();
          }
        });
  }

  private synchronized boolean improve(int[] indices, Outcome.Found found, double volume) {
    boolean larger = volume > volumes[indices[0]];
    if (larger) {
      for (int index : indices) {
        best.set(index, found);
        volumes[index] = volume;
      }
    }
    return larger;
  }

  /** Proves the product as it stands and passes it on, unless the last proof was too recent. */
  void prove() {
    if (!pause.passed() || proving.getAndSet(true)) {
      return;
    }
    List<Outcome> sets;
    double volume = 1;
    synchronized (this) {
      sets = List.copyOf(best);
      for (double factor : volumes) {
        volume *= factor;
      }
    }
    long start = System.nanoTime();
    Outcome.Found product = prover.apply(sets);
    if (product.answers().stream().allMatch(Answer.Proved.class::isInstance)) {
      progress.keep(product, volume);
    }
    pause = Deadline.after(PAUSE * (System.nanoTime() - start) / 1e9);
    proving.set(false);
  }
}
