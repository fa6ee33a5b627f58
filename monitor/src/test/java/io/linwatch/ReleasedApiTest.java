package io.linwatch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.linwatch.testkit.ChildJvm;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * {@code released-api.txt} lists all that a program may use. Lines may be added, and never changed.
 */
class ReleasedApiTest {
  private final List<String> api = api();

  @Test
  void thePublicApiIsTheListedOne() throws IOException {
    try (InputStream in = ReleasedApiTest.class.getResourceAsStream("released-api.txt")) {
      assertThat(api)
          .containsExactlyInAnyOrderElementsOf(
              new String(in.readAllBytes(), UTF_8).lines().toList());
    }
  }

  @Test
  void itMentionsNothingInternal() {
    assertThat(api).isNotEmpty().noneMatch(line -> line.contains("internal."));
  }

  private static List<String> api() {
    List<String> lines = new ArrayList<>();
    for (JavaClass found : new ClassFileImporter().importPath(ChildJvm.locationOf(Monitor.class))) {
      Class<?> type = found.getPackageName().contains(".internal") ? null : found.reflect();
      if (type != null && Modifier.isPublic(type.getModifiers())) {
        lines.add(type.toGenericString());
        Stream.<Member[]>of(
                type.getDeclaredConstructors(), type.getDeclaredMethods(), type.getDeclaredFields())
            .flatMap(Stream::of)
            .filter(member -> (member.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0)
            .map(
                member ->
                    member instanceof Field field
                        ? field.toGenericString()
                        : ((Executable) member).toGenericString())
            .forEach(lines::add);
      }
    }
    lines.replaceAll(line -> line.replaceAll("^public |java\\.lang\\.|io\\.linwatch\\.", ""));
    return lines;
  }
}
