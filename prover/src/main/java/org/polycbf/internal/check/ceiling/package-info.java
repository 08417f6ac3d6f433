/**
 * The check behind a ceiling: that no controller can keep some states allowed. {@link
 * org.polycbf.internal.check.ceiling.OuterSet} holds what is left, and gives its volume.
 */
package org.polycbf.internal.check.ceiling;
