package io.linwatch;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.linwatch.testkit.ChildJvm;
import io.linwatch.testkit.PackageOrder;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPath(ChildJvm.locationOf(Monitor.class));

  @Test
  void importsPointOneWay() {
    PackageOrder.assertHolds(
        CLASSES,
        "io.linwatch",
        """
        spec internal.history internal.specs internal.verify internal.track internal.checking
        internal.format internal.witness internal.offline internal.status internal.report
        internal.values internal.mapping internal.record internal.engine internal.metrics
        Specs Violation Recording Monitor simulator
        """);
  }

  @Test
  void theCheckerKnowsNothingOfThreadsMetricsOrLogging() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "..spec..", "..history..", "..specs..", "..verify..", "..track..", "..checking..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.micrometer..", "org.jctools..", "org.slf4j..", "net.bytebuddy..")
        .orShould()
        .dependOnClassesThat()
        .areAssignableTo(Thread.class)
        .check(CLASSES);
  }

  @Test
  void theVerifierTrustsOnlyTheSpecsAndTheHistoryModel() {
    classes()
        .that()
        .resideInAPackage("..internal.verify")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            "java..",
            "org.jspecify..",
            "io.linwatch.spec",
            "..internal.history",
            "..internal.specs",
            "..internal.verify")
        .check(CLASSES);
  }

  @Test
  void aTrackerNeitherCallsTheVerifierNorMakesARuling() {
    noClasses()
        .that()
        .resideInAPackage("..internal.track..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("..internal.verify")
        .check(CLASSES);
  }

  @Test
  void theLibraryLogsThroughTheSlf4jApiAlone() {
    classes()
        .should()
        .onlyDependOnClassesThat()
        .resideOutsideOfPackages("ch.qos..", "java.util.logging..")
        .check(CLASSES);
  }
}
