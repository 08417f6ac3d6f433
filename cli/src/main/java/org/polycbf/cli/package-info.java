/**
 * The {@code polycbf} command. {@link org.polycbf.cli.Main} parses the arguments and turns every
 * ending into an exit code; each subcommand is a class that returns a {@code Report}.
 */
package org.polycbf.cli;
