package org.polycbf.cli.options;

import org.polycbf.cli.console.Console;
import org.polycbf.internal.service.ResultHandle;
import org.polycbf.runtime.SafetyFilter;
import picocli.CommandLine.Option;

/** The {@code --allow-unproved} option of the commands that hand out a filter. */
public final class ProofOption {
  private static final String NAME = "--allow-unproved";

  @Option(names = NAME, description = "Use a set that is not proved.")
  boolean allowUnproved;

  /** Returns a result's filter, or refuses a set that is neither proved nor allowed not to be. */
  public SafetyFilter filter(ResultHandle result) {
    return allowUnproved ? result.filter() : result.provedFilter(NAME);
  }

  public static void warnUnlessProved(ResultHandle result, Console console) {
    if (!result.isProved()) {
      console.warn(
          result.problem().source() + ": the set is not proved, so the filter guarantees nothing");
    }
  }
}
