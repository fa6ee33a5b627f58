package io.linwatch.agent;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.linwatch.testkit.ChildJvm;
import io.linwatch.testkit.PackageOrder;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  @Test
  void importsPointOneWay() {
    PackageOrder.assertHolds(
        new ClassFileImporter().importPath(ChildJvm.locationOf(Linwatch.class)),
        "io.linwatch.agent",
        """
        SettingsRedirect PrivateLoader Linwatch
        HostMeters
        Agent
        internal.boot internal.bytecode internal.config internal.shake
        internal.replica.code internal.replica.heap internal.replica.boundary internal.replica.calls
        internal.replica.run internal.replica.check
        internal.discovery
        internal.ceiling
        internal.intercept internal.http
        internal.attach internal.runtime internal.cli
        """);
  }

  @Test
  void replayRunsRealCodeOnlyOnValuesAndWritesNoRealField() {
    noClasses()
        .that()
        .resideInAnyPackage("..replica.run", "..replica.heap", "..replica.check")
        .and()
        .doNotHaveSimpleName("ValueCalls")
        .should()
        .callMethodWhere(
            describe(
                "a reflective call or write",
                call ->
                    call.getTargetOwner().getPackageName().matches("java\\.lang\\.(reflect|invoke)")
                        && call.getName()
                            .matches("invoke.*|newInstance|set.*|compareAnd.*|getAnd.*")))
        .check(new ClassFileImporter().importPath(ChildJvm.locationOf(Linwatch.class)));
  }
}
