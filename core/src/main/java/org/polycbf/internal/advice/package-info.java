/**
 * Warns where a problem probably does not say what was meant. {@link
 * org.polycbf.internal.advice.Warnings} is the entry point. A warning is a guess, and no part of a
 * claim.
 */
package org.polycbf.internal.advice;
