package org.polycbf.internal.learn.base;

/** Hears how learning is going. It may be called from any thread. */
@FunctionalInterface
public interface Progress {
  Progress SILENT = (share, provedVolume) -> {};

  /** Takes the share of the work done, from 0 to 1, and the largest volume proved so far. */
  void update(double share, double provedVolume);
}
