/**
 * What a command says when it ends. A {@link org.polycbf.cli.summary.Summary} holds the exit code,
 * the words for people and the facts for {@code --json}; the other classes fill one in.
 */
package org.polycbf.cli.summary;
