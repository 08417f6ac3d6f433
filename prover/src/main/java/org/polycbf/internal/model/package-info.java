/**
 * What a problem says, once it has been read and checked: a {@link
 * org.polycbf.internal.model.Model}. A {@link org.polycbf.internal.model.Barrier} is a candidate
 * answer to it.
 */
package org.polycbf.internal.model;
