/**
 * Holds a model against a recorded run, fits its parameters and widens its disturbances. {@link
 * org.polycbf.internal.calibrate.Calibrator} is the entry point. A log is evidence; it proves
 * nothing.
 */
package org.polycbf.internal.calibrate;
