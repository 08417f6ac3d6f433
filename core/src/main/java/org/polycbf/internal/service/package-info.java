/**
 * The one way into {@code core} for a front end. The public API and the commands both run through
 * it, so neither can drift from the other.
 *
 * <p>Start by reading a {@link org.polycbf.internal.service.ProblemHandle} or a {@link
 * org.polycbf.internal.service.ResultHandle}, which give their facts as plain values. Pass it to a
 * class named {@code ...Service}: for learning, verification, ceilings, simulation, views, export,
 * sweeps or following a laser. Services take plain values and return records, whose arrays nobody
 * changes. {@link org.polycbf.internal.service.OutputFiles} writes files, and {@link
 * org.polycbf.internal.service.UserText} reads and quotes what a user typed.
 *
 * <p>Input that cannot be used raises a {@code BadInputException}. Units are the problem's own, but
 * for time, which is in seconds.
 */
package org.polycbf.internal.service;
