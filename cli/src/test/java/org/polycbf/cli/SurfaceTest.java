package org.polycbf.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** What callers may use can only grow, and only by an edit of the list of it. */
class SurfaceTest {
  private static final Path RELEASED = Path.of("src/test/resources/surface.txt");
  private static final Path FOUND = Path.of("target/surface.txt");

  @Test
  void theApiAndTheCommandsAreAsListed() throws IOException {
    List<String> found = Stream.concat(api(), commands(Main.parser().getCommandSpec())).toList();
    Files.write(FOUND, found);
    List<String> released = Files.readAllLines(RELEASED);

    assertThat(without(released, found)).as("gone or changed, which breaks callers").isEmpty();
    assertThat(without(found, released))
        .as("new; to keep it for good, copy %s to %s", FOUND, RELEASED)
        .isEmpty();
  }

  @Test
  void theApiShowsNoInternalTypeAndNoRecord() {
    // A record cannot gain a component without losing its constructor.
    assertThat(api())
        .isNotEmpty()
        .noneMatch(line -> line.contains("internal.") || line.contains("java.lang.Record"));
  }

  private static List<String> without(List<String> lines, List<String> others) {
    return lines.stream().filter(line -> !others.contains(line)).toList();
  }

  private static Stream<String> api() {
    return ArchitectureTest.PRODUCT.stream()
        .filter(type -> type.getPackageName().matches("org\\.polycbf(\\.runtime)?"))
        .map(JavaClass::reflect)
        .filter(type -> isVisible(type.getModifiers()))
        .flatMap(
            type ->
                signatures(type)
                    .map(line -> type.getName() + ": " + line.replace(type.getName() + ".", "")))
        .sorted();
  }

  private static Stream<String> signatures(Class<?> type) {
    List<String> lines = new ArrayList<>(List.of(type.toGenericString()));
    Stream.concat(
            Stream.ofNullable(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
        .filter(parent -> !parent.equals(Object.class))
        .map(Type::getTypeName)
        .forEach(parent -> lines.add("extends " + parent));
    Stream.<Executable[]>of(type.getDeclaredMethods(), type.getDeclaredConstructors())
        .flatMap(Stream::of)
        .filter(call -> isVisible(call.getModifiers()))
        .forEach(call -> lines.add(call.toGenericString()));
    for (Field field : type.getDeclaredFields()) {
      if (field.isEnumConstant()) {
        int ordinal =
            Arrays.stream(type.getEnumConstants())
                .map(Object::toString)
                .toList()
                .indexOf(field.getName());
        lines.add("constant " + ordinal + " " + field.getName());
      } else if (isVisible(field.getModifiers())) {
        lines.add(field.toGenericString());
      }
    }
    return lines.stream();
  }

  private static boolean isVisible(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }

  private static Stream<String> commands(CommandSpec command) {
    Stream<String> own =
        command.args().stream().map(arg -> command.qualifiedName() + ": " + describe(arg));
    return Stream.concat(
            own,
            command.subcommands().values().stream().flatMap(sub -> commands(sub.getCommandSpec())))
        .sorted();
  }

  private static String describe(ArgSpec arg) {
    return (arg instanceof OptionSpec option ? String.join(" ", option.names()) : "argument")
        + (arg.arity().max() > 0 ? " " + arg.paramLabel() : "")
        + (arg.isMultiValue() ? ", repeatable" : "")
        + (arg.required() ? ", required" : "");
  }
}
