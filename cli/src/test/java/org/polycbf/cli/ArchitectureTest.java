package org.polycbf.cli;

import static com.tngtech.archunit.base.DescribedPredicate.alwaysTrue;
import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.equivalentTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.properties.HasOwner.Predicates.With.owner;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaCodeUnitAccess;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.polycbf.BadInputException;
import org.polycbf.ProblemBuilder;
import org.polycbf.Verdict;
import org.polycbf.internal.check.Proof;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.result.Certificate;

/** Imports run one way. This module sees all the others, so the rules live here. */
class ArchitectureTest {
  static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.polycbf");
  private static final DescribedPredicate<JavaClass> LEAVES =
      belongToAnyOf(BadInputException.class, Verdict.class);

  /** Commands format numbers everywhere, and a wrapper of {@code Decimals} would only repeat it. */
  private static final DescribedPredicate<JavaClass> BEHIND_THE_SERVICES =
      resideInAPackage("org.polycbf..internal..")
          .and(not(resideInAPackage("org.polycbf.internal.service")))
          .and(not(belongToAnyOf(Decimals.class)));

  @Test
  void commandsReachCoreOnlyThroughItsServices() {
    noClasses()
        .that()
        .resideInAPackage("org.polycbf.cli..")
        .should()
        .dependOnClassesThat(BEHIND_THE_SERVICES)
        .orShould()
        .callCodeUnitWhere(
            describe("an internal type is passed or returned", ArchitectureTest::passesInternals))
        .check(PRODUCT);
  }

  /** The builder writes a problem's document, as a reader of files would. */
  @Test
  void thePublicApiRunsThroughTheSameServices() {
    noClasses()
        .that()
        .resideInAPackage("org.polycbf")
        .and(not(belongToAnyOf(ProblemBuilder.class)))
        .should()
        .dependOnClassesThat(BEHIND_THE_SERVICES)
        .check(PRODUCT);
  }

  private static boolean passesInternals(JavaCodeUnitAccess<?> call) {
    return Stream.concat(
            call.getTarget().getRawParameterTypes().stream(),
            Stream.of(call.getTarget().getRawReturnType()))
        .anyMatch(BEHIND_THE_SERVICES);
  }

  @Test
  void packagesFormNoCycle() {
    slices()
        .matching("org.(**)")
        .should()
        .beFreeOfCycles()
        .ignoreDependency(alwaysTrue(), LEAVES)
        .check(PRODUCT);
  }

  @Test
  void internalsUseOnlyTheLeavesOfThePublicPackage() {
    noClasses()
        .that()
        .resideInAPackage("org.polycbf.internal..")
        .should()
        .dependOnClassesThat(resideInAPackage("org.polycbf").and(not(LEAVES)))
        .check(PRODUCT);
  }

  @Test
  void theCheckAndAllItRestsOnSeeNeitherASearchNorALibrary() {
    String[] trusted =
        Stream.of("check", "geometry", "model", "expr", "number")
            .map(name -> "org.polycbf.internal." + name + "..")
            .toArray(String[]::new);
    classes()
        .that()
        .resideInAnyPackage(trusted)
        .should()
        .onlyDependOnClassesThat(
            JavaClass.Predicates.resideInAnyPackage(trusted)
                .or(resideInAPackage("java.."))
                .or(resideInAPackage("org.jspecify..")))
        .check(PRODUCT);
  }

  @Test
  void theProverNeedsOnlyJavaBase() throws URISyntaxException {
    Path prover = Path.of(Proof.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    StringWriter out = new StringWriter();
    PrintWriter writer = new PrintWriter(out, true);

    ToolProvider.findFirst("jdeps")
        .orElseThrow()
        .run(writer, writer, "--print-module-deps", prover.toString());

    assertThat(out.toString().strip()).isEqualTo("java.base");
  }

  @Test
  void onlyTheReaderOfResultFilesGivesAResultAStatusOfItsOwn() {
    noClasses()
        .that()
        .doNotBelongToAnyOf(Certificate.class)
        .and()
        .doNotHaveSimpleName("ResultReader")
        .should()
        .callConstructorWhere(target(owner(equivalentTo(Certificate.class))))
        .check(PRODUCT);
  }

  @Test
  void theRuntimeSeesOnlyTheJdk() {
    classes()
        .that()
        .resideInAPackage("org.polycbf.runtime..")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage("org.polycbf.runtime..", "java..")
        .check(PRODUCT);
  }

  @Test
  void onlyPicturesUseAwt() {
    noClasses()
        .that()
        .resideOutsideOfPackage("org.polycbf.cli.plot")
        .and()
        .doNotHaveFullyQualifiedName("org.polycbf.internal.sensor.grid.Bitmap")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("java.awt..", "org.jfree..")
        .check(PRODUCT);
  }
}
