/**
 * Files of points: clouds to keep away from ({@link Clouds}), and tables of allowed states ({@link
 * SampleTable}). Files are streamed into flat arrays, so time and memory grow with the points
 * alone.
 */
@NullMarked
package org.polycbf.internal.sensor.cloud;

import org.jspecify.annotations.NullMarked;
