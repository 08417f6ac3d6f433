/** Sensor files. Each subpackage reads one family of them into a {@link Reading}. */
package org.polycbf.internal.sensor;
