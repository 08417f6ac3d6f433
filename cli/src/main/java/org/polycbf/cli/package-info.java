/**
 * The {@code polycbf} command. {@link org.polycbf.cli.Main} parses the arguments and turns every
 * ending into an exit code. Each subcommand is a {@code Job}: it reads its {@code options}, calls
 * the services in {@code org.polycbf.internal.service}, draws with {@code plot} or {@code report},
 * and returns a {@code summary}.
 */
package org.polycbf.cli;
