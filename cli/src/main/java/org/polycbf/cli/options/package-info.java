/**
 * The options that several commands share, as picocli mixins, with their checks. {@link
 * org.polycbf.cli.options.ParameterOverrides} reads the file that a command was given.
 */
package org.polycbf.cli.options;
