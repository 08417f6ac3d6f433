package org.polycbf.cli;

import java.util.List;
import java.util.function.Supplier;
import org.polycbf.cli.console.Console;
import org.polycbf.cli.summary.Summary;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

@Command(
    description = "Print a script that completes commands and options in bash or zsh.",
    footer = {"", "Example: eval \"$(polycbf completion)\""})
final class CompletionJob extends Job {
  private final Supplier<CommandLine> allCommands;

  CompletionJob(Supplier<CommandLine> allCommands) {
    this.allCommands = allCommands;
  }

  @Override
  Summary run(Console console) {
    CommandLine parser = allCommands.get();
    parser.getSubcommands().values().forEach(command -> offerChoices(command.getCommandSpec()));
    String script = AutoComplete.bash("polycbf", parser).strip();
    return Summary.done().say(script).put("script", script);
  }

  /** Offers what a label such as {@code auto|paper} lists, in place of an enum's capitals. */
  private static void offerChoices(CommandSpec command) {
    for (OptionSpec option : List.copyOf(command.options())) {
      if (option.paramLabel().contains("|")) {
        List<String> choices = List.of(option.paramLabel().split("\\|"));
        command.remove(option).addOption(option.toBuilder().completionCandidates(choices).build());
      }
    }
  }
}
