/**
 * Ranks the sets that learners find. Each is a {@code Candidate}, and is offered to a {@link
 * org.polycbf.internal.learn.auto.candidate.BestSoFar}.
 */
package org.polycbf.internal.learn.auto.candidate;
