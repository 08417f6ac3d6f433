/**
 * Learns a safe set for every combination of some parameters' values. Start at {@link
 * org.polycbf.internal.sweep.Sweep}. It turns a {@link org.polycbf.internal.sweep.SweepSettings}
 * into tasks that share nothing, so {@link org.polycbf.internal.sweep.Workers} may run them
 * anywhere. Each answer is stored under a hash of its question, and resuming is replaying from that
 * store.
 */
package org.polycbf.internal.sweep;
