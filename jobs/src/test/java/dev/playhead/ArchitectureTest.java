package dev.playhead;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.lang.syntax.ArchRuleDefinition;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import dev.playhead.api.Internal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the directions in which modules and packages may depend on each other. */
class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(location -> !location.contains("test-classes"))
          .importPackages("dev.playhead");
  private static final String[] SCHEMA = packages("api trace row table log objects media session");
  private static final String[] KERNEL =
      packages("flat policy replay online workload bfp prefetch");

  private static final String[] JOBS =
      packages(
          "context tasks workspace ingest traffic characterize simulate server generate reproduce"
              + " query report tune advise calibrate renew cli");

  private static String[] packages(String names) {
    return Arrays.stream(names.split(" ", -1))
        .map(name -> "dev.playhead." + name + "..")
        .toArray(String[]::new);
  }

  @Test
  void theSchemaKnowsNeitherSparkNorTheOtherModules() {
    ArchRuleDefinition.noClasses()
        .that()
        .resideInAnyPackage(SCHEMA)
        .should()
        .dependOnClassesThat(
            JavaClass.Predicates.resideInAnyPackage("org.apache.spark..", "dev.playhead..")
                .and(JavaClass.Predicates.resideOutsideOfPackages(SCHEMA)))
        .check(CLASSES);
  }

  @Test
  void theKernelNeedsOnlyTheSchemasRecordsAndTwoSmallLibraries() {
    String[] allowed =
        Stream.of(
                KERNEL,
                packages("api trace"),
                new String[] {
                  "java..",
                  "",
                  "org.jspecify..",
                  "it.unimi.dsi.fastutil..",
                  "org.apache.commons.math3.."
                })
            .flatMap(Arrays::stream)
            .toArray(String[]::new);
    ArchRuleDefinition.classes()
        .that()
        .resideInAnyPackage(KERNEL)
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(allowed)
        .check(CLASSES);
  }

  /** Each line names a package, and all others of its module that it may use. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ':',
      textBlock =
          """
          api:
          trace: api
          row: api
          table: api trace row
          objects: api trace
          media: api trace objects
          session: api trace row objects
          log: api trace table objects media
          flat:
          bfp: flat
          prefetch:
          policy: flat bfp
          replay: flat policy
          online: flat policy replay
          workload: flat replay
          tasks:
          context: tasks
          workspace: context tasks
          ingest: context tasks workspace
          characterize: context tasks workspace
          simulate: context tasks workspace
          server: context tasks workspace
          generate: context tasks workspace simulate
          reproduce: context tasks workspace
          query: context tasks workspace
          report: context tasks workspace
          tune: context workspace simulate
          advise: context tasks workspace simulate generate calibrate
          traffic: context tasks workspace
          calibrate: context tasks workspace simulate traffic
          renew: context workspace simulate server tune advise calibrate
          cli: context ingest traffic characterize simulate server generate reproduce query report tune advise calibrate renew
          """)
  void eachPackageUsesOnlyTheFloorsBeneathIt(String name, String beneath) {
    String[] module =
        Stream.of(SCHEMA, KERNEL, JOBS)
            .filter(floor -> List.of(floor).contains(packages(name)[0]))
            .findFirst()
            .orElseThrow();
    ArchRuleDefinition.noClasses()
        .that()
        .resideInAnyPackage(packages(name))
        .should()
        .dependOnClassesThat(
            JavaClass.Predicates.resideInAnyPackage(module)
                .and(
                    JavaClass.Predicates.resideOutsideOfPackages(
                        packages(beneath == null ? name : name + " " + beneath))))
        .check(CLASSES);
  }

  @Test
  void everyPackageBelongsToAModule() {
    ArchRuleDefinition.classes()
        .should()
        .resideInAnyPackage(
            Stream.of(SCHEMA, KERNEL, JOBS).flatMap(Arrays::stream).toArray(String[]::new))
        .check(CLASSES);
  }

  /** A line of the file may never change or go. A new promise adds its line. */
  @Test
  void theReleasedSurfaceStays() throws IOException {
    List<String> present = ReleasedSurface.lines(CLASSES);
    Files.write(Files.createDirectories(Path.of("target")).resolve("surface.txt"), present);
    List<String> released = Files.readAllLines(Path.of("src/test/fixtures/surface.txt"));
    assertThat(released.stream().filter(line -> !present.contains(line)))
        .as("broken promises")
        .isEmpty();
    assertThat(present.stream().filter(line -> !released.contains(line)))
        .as("new promises: hide them, or copy target/surface.txt to the fixtures")
        .isEmpty();
  }

  @Test
  void packagesHaveNoCycles() {
    SlicesRuleDefinition.slices()
        .matching("dev.playhead.(**)")
        .should()
        .beFreeOfCycles()
        .check(CLASSES);
  }

  @Test
  void onlyTheCommandLineParsesArguments() {
    ArchRuleDefinition.noClasses()
        .that()
        .resideOutsideOfPackage("dev.playhead.cli")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("picocli..", "dev.playhead.cli")
        .check(CLASSES);
  }

  /**
   * What is public and not marked internal is a promise, so each such class has to be in the docs.
   */
  @Test
  void thePublicSurfaceIsDocumented() throws IOException {
    String docs = Files.readString(Path.of("../docs/api.md"));
    assertThat(
            CLASSES.stream()
                .filter(
                    type ->
                        type.isTopLevelClass()
                            && type.getModifiers().contains(JavaModifier.PUBLIC)
                            && !type.getPackageName().equals("dev.playhead.row"))
                .filter(
                    type ->
                        !type.isAnnotatedWith(Internal.class)
                            && !type.getPackage().isAnnotatedWith(Internal.class))
                .map(JavaClass::getSimpleName))
        .isNotEmpty()
        .allMatch(name -> docs.contains("`" + name + "`"));
  }
}
