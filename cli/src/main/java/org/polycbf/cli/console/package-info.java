/**
 * The process around a command: its streams, its signals and its progress line. Start at {@link
 * org.polycbf.cli.console.Console}.
 */
package org.polycbf.cli.console;
