package org.polycbf.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.polycbf.BadInputException;
import org.polycbf.cli.console.Console;
import org.polycbf.cli.summary.Exit;
import org.polycbf.cli.summary.Summary;
import org.polycbf.internal.service.UserText;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point of the {@code polycbf} command. */
@Command(
    name = "polycbf",
    description = "Learns a safe set for a control system, proves it, and filters inputs with it.",
    synopsisSubcommandLabel = "COMMAND",
    footer = {
      "",
      "Example: polycbf examples pendulum > mine.yaml && polycbf learn mine.yaml",
      "Run 'polycbf COMMAND --help' for a command's options and an example."
    })
public final class Main {
  private static final List<Map.Entry<String, Supplier<Job>>> JOBS =
      List.of(
          Map.entry("learn", LearnJob::new),
          Map.entry("verify", VerifyJob::new),
          Map.entry("bound", BoundJob::new),
          Map.entry("filter", FilterJob::new),
          Map.entry("simulate", SimulateJob::new),
          Map.entry("plot", PlotJob::new),
          Map.entry("report", ReportJob::new),
          Map.entry("sweep", SweepJob::new),
          Map.entry("follow", FollowJob::new),
          Map.entry("calibrate", CalibrateJob::new),
          Map.entry("export", ExportJob::new),
          Map.entry("examples", ExamplesJob::new),
          Map.entry("completion", () -> new CompletionJob(Main::parser)));

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Show the version.")
  boolean version;

  private Main() {}

  /** Runs one command and exits with its code. */
  public static void main(String[] args) {
    Locale.setDefault(Locale.ROOT);
    // Standard output is the command's alone, whatever a library may print.
    System.setOut(System.err);
    Console console =
        new Console(
            System.in,
            new FileOutputStream(FileDescriptor.out),
            new PrintWriter(System.err, false, UTF_8),
            Boolean.getBoolean("polycbf.terminal"),
            true);
    System.exit(run(console, args));
  }

  /** Runs one command on these streams, and returns its exit code. */
  static int run(Console console, String... args) {
    boolean json = List.of(args).contains("--json");
    Summary summary = attempt(console, plainly(args));
    // The Python package wants the words as well as the facts.
    if (Boolean.getBoolean("polycbf.hosted")) {
      summary.put("text", summary.text());
    }

    try {
      console.print(json ? summary.json() : summary.text());
    } catch (IOException e) {
      if (!Console.isClosedPipe(e)) {
        console.warn("cannot write to standard output: " + e.getMessage());
        return Exit.BAD_INPUT.code;
      }
    }
    return summary.exit().code;
  }

  /** Reads {@code help learn} as {@code learn --help}, and takes {@code --version} anywhere. */
  private static String[] plainly(String[] args) {
    if (List.of(args).contains("--version")) {
      return new String[] {"--version"};
    }
    if (args.length == 0 || !args[0].equals("help")) {
      return args;
    }
    String[] turned = Arrays.copyOfRange(args, 1, args.length + 1);
    turned[args.length - 1] = "--help";
    return turned;
  }

  private static Summary attempt(Console console, String[] args) {
    try {
      return dispatch(console, parser(args).parseArgs(args));
    } catch (ParameterException e) {
      return error(console, Exit.BAD_INPUT, explain(e));
    } catch (BadInputException e) {
      return error(console, Exit.BAD_INPUT, String.valueOf(e.getMessage()));
    } catch (OutOfMemoryError e) {
      return error(console, Exit.FAULT, "out of memory. Allow more, as with JAVA_OPTS=-Xmx8g.");
    } catch (RuntimeException | Error e) {
      if (UserText.isTooLarge(e)) {
        return error(console, Exit.BAD_INPUT, e.getMessage() + ", so this command cannot use it");
      }
      StackTraceElement[] trace = e.getStackTrace();
      String fault = e + (trace.length == 0 ? "" : " at " + trace[0]);
      return error(console, Exit.FAULT, "a fault in polycbf: " + fault.replaceAll("\\s+", " "));
    }
  }

  /** Reflection is slow, so only the command that was named is described, if one was. */
  static CommandLine parser(String... args) {
    List<Map.Entry<String, Supplier<Job>>> named =
        JOBS.stream().filter(job -> args.length > 0 && job.getKey().equals(args[0])).toList();
    CommandLine parser = new CommandLine(new Main());
    for (Map.Entry<String, Supplier<Job>> job : named.isEmpty() ? JOBS : named) {
      parser.addSubcommand(job.getKey(), job.getValue().get());
    }
    return parser.setCaseInsensitiveEnumValuesAllowed(true).setExpandAtFiles(false);
  }

  private static Summary dispatch(Console console, ParseResult parsed) {
    ParseResult last = parsed.hasSubcommand() ? parsed.subcommand() : parsed;
    if (parsed.isVersionHelpRequested()) {
      String number = Main.class.getPackage().getImplementationVersion();
      return text("version", "polycbf " + Objects.requireNonNullElse(number, "(not packaged)"));
    }
    if (parsed.isUsageHelpRequested() || last.isUsageHelpRequested()) {
      return text("help", usage(last));
    }
    if (last.commandSpec().userObject() instanceof Job job) {
      return job.run(console);
    }
    throw new BadInputException("name a command.\n" + usage(parsed));
  }

  private static String usage(ParseResult parsed) {
    CommandSpec command = parsed.commandSpec();
    // The footer has the example, which could not be pasted if it were wrapped.
    String footer = String.join("\n", command.usageMessage().footer());
    command.usageMessage().footer(new String[0]);
    return (command.commandLine().getUsageMessage(CommandLine.Help.Ansi.OFF) + footer).strip();
  }

  private static Summary text(String key, String text) {
    return Summary.done().say(text).put(key, text);
  }

  private static String explain(ParameterException mistake) {
    StringWriter hints = new StringWriter();
    UnmatchedArgumentException.printSuggestions(mistake, new PrintWriter(hints, true));
    String command = mistake.getCommandLine().getCommandSpec().qualifiedName();
    return mistake.getMessage() + "\n" + hints + "See '" + command + " --help'.";
  }

  private static Summary error(Console console, Exit exit, String message) {
    console.warn(message);
    return new Summary(exit, "error").put("message", message);
  }
}
