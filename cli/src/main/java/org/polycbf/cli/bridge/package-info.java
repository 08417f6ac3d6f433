/**
 * What the Python package asks of Java beyond the commands. It starts every JVM at {@link
 * org.polycbf.cli.bridge.Hosted}, and reads one JSON object from standard output.
 */
package org.polycbf.cli.bridge;
