/**
 * Learns a polytopic control barrier function, proves it, and gives its safety filter.
 *
 * <p>Read or build a {@link org.polycbf.Problem}, pass it to {@link org.polycbf.Polycbf#learn}, and
 * ask the {@link org.polycbf.Result} for its filter. {@link org.polycbf.Polycbf#simulate} runs it
 * in closed loop, and {@link org.polycbf.ExportedFilter} writes it as source code. Input that
 * cannot be used raises a {@link org.polycbf.BadInputException}. No argument may be null, and no
 * method returns null. Units are the problem's own, but for time, which is in seconds.
 *
 * <p>This package and {@code org.polycbf.runtime} are the whole public API.
 */
package org.polycbf;
