package org.polycbf.internal.sensor;

import java.nio.file.Path;
import java.util.List;
import org.polycbf.internal.model.Sensed;

/**
 * A sensor file, read.
 *
 * @param files every file that was read, the named one first
 * @param summary what was kept and what was dropped, for the user
 */
public record Reading(Sensed sensed, List<Path> files, String summary) {}
