package io.linwatch.agent.internal.config;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.spec.Spec;
import io.linwatch.testkit.Javac;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UserSpecsTest {
  @TempDir static Path classes;

  @BeforeAll
  static void compile() {
    String spec =
        """
        package shop;
        import io.linwatch.spec.*;
        public class %s implements Spec<Object> {
          %s
          public Object initial() { return Start.STATE; }
          public void step(Object state, Invocation call, Outcomes<Object> outcomes) {}
        }
        """;
    Javac.compile(
        classes,
        spec.formatted("Light", ""),
        spec.formatted("Throws", "{ Integer.parseInt(\"oops\"); }"),
        spec.formatted("NeedsArgument", "NeedsArgument(int n) {}"),
        "package shop; class Start { static final Object STATE = Colour.RED; }",
        "package shop;\npublic enum Colour { RED }");
  }

  @Test
  void aSpecIsFoundOnTheSpecPath() {
    Settings settings = Given.options("watch=A:shop.Light,spec-path=.", classes);

    assertThat(settings.problems()).isEmpty();
    assertThat(settings.watches().get(0).options().userSpec().initial()).hasToString("RED");
  }

  @Test
  void aSpecOnTheClassPathSeesOurInterfaceAndTheApplicationsEnums() throws Exception {
    URL[] classPath = {classes.toUri().toURL()};
    try (var application = new URLClassLoader(classPath, ClassLoader.getPlatformClassLoader())) {
      Sources sources = new Sources("watch=A:shop.Light", classes, Map.of(), Map.of());

      Spec<?> spec =
          new SettingsReader(sources, application).read().watches().get(0).options().userSpec();

      assertThat(spec.initial()).isInstanceOf(application.loadClass("shop.Colour"));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "shop.Throws, oops",
    "shop.NeedsArgument, a constructor with no parameters",
    "shop.Light:k=1, only built-in specs take parameters"
  })
  void anUnusableSpecIsExplained(String spec, String message) {
    Settings settings = Given.options("spec-path=.,watch=A:" + spec, classes);

    assertThat(settings.problems()).singleElement().asString().contains(message);
    assertThat(settings.watches()).isEmpty();
  }
}
