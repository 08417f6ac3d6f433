/** Reads recorded runs. {@link org.polycbf.internal.calibrate.log.Log} is the entry point. */
package org.polycbf.internal.calibrate.log;
