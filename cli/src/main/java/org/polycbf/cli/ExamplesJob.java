package org.polycbf.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.polycbf.BadInputException;
import org.polycbf.cli.console.Console;
import org.polycbf.cli.summary.Summary;
import org.polycbf.internal.service.OutputFiles;
import org.polycbf.internal.service.UserText;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "List the bundled problems, or print one.",
    footer = {"", "Example: polycbf examples pendulum > pendulum.yaml"})
final class ExamplesJob extends Job {
  @Parameters(paramLabel = "NAME", arity = "0..1", description = "The problem to print.")
  @Nullable String name;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "DIR",
      description = "Save the problem in this folder, with the maps and scans that go with it.")
  @Nullable Path output;

  @Override
  Summary run(Console console) {
    BundledExamples bundle = BundledExamples.load();
    Map<String, String> examples = bundle.problems();
    Summary summary = Summary.done();
    if (name == null) {
      if (output != null) {
        throw new BadInputException("-o needs the name of an example");
      }
      examples.forEach((key, text) -> summary.say(String.format("%-20s %s", key, title(text))));
      return summary.put("examples", List.copyOf(examples.keySet()));
    }
    String stem = BundledExamples.stem(name);
    String text = examples.get(stem);
    if (text == null) {
      throw new BadInputException(UserText.unknown("example", name, examples.keySet()));
    }
    Map<String, String> data = bundle.namedIn(text);
    if (output != null) {
      Map<Path, String> files = new LinkedHashMap<>(Map.of(output.resolve(stem + ".yaml"), text));
      for (Map.Entry<String, String> file : data.entrySet()) {
        files.put(output.resolve(file.getKey()), file.getValue());
      }
      OutputFiles.writeUnlessEdited(files);
      files.keySet().forEach(file -> summary.say("Saved " + file));
      return summary.put("files", files.keySet().stream().map(Path::toString).toList());
    }
    if (!data.isEmpty()) {
      console.warn("files go with this problem. Save them all with: examples " + stem + " -o DIR");
    }
    return summary.say(text.stripTrailing()).put("problem", text);
  }

  /** Each example opens with a comment that says what it is. */
  private static String title(String text) {
    return text.lines().findFirst().orElse("").replaceFirst("^# *", "");
  }
}
