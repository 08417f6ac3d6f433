/** Sensor files. Each subpackage reads one family of them into a {@link Reading}. */
@NullMarked
package org.polycbf.internal.sensor;

import org.jspecify.annotations.NullMarked;
