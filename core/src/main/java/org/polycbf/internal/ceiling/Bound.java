package org.polycbf.internal.ceiling;

import java.util.OptionalDouble;
import java.util.function.Predicate;

/**
 * A ceiling: a volume that no safe set exceeds.
 *
 * @param error empty if the volume itself is proved. Otherwise it is that of a proved outer set,
 *     sampled with this standard error, in the volume's units.
 * @param lost whether a state is proved not to be keepable. One that is not allowed may be either.
 *     Threads may share it.
 */
public record Bound(double volume, OptionalDouble error, Predicate<double[]> lost) {}
