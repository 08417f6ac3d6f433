/**
 * Shows that no input can keep a start allowed, by enclosing all that it can reach. {@link
 * org.polycbf.internal.reach.UnsafeStartCheck} is the entry point. No proof of a safe set rests on
 * it.
 */
package org.polycbf.internal.reach;
