package io.linwatch.internal.track;

import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.BuiltIns;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Every built-in spec, with parameters small enough to matter in a short history. */
public final class EverySpec {
  private static final Map<String, Map<String, String>> NEEDED =
      Map.of(
          "semiqueue", Map.of("k", "2"),
          "stuttering-queue", Map.of("j", "2"),
          "semaphore", Map.of("permits", "2"),
          "snapshot", Map.of("size", "2"));

  private EverySpec() {}

  public static List<BuiltIn<?>> withParameters() {
    List<BuiltIn<?>> specs = new ArrayList<>();
    for (String name : BuiltIns.names()) {
      specs.add(BuiltIns.named(name, NEEDED.getOrDefault(name, Map.of())));
    }
    specs.add(BuiltIns.named("queue", Map.of("capacity", "2", "distinct", "true")));
    specs.add(BuiltIns.named("priority-queue", Map.of("capacity", "2")));
    specs.add(BuiltIns.named("deque", Map.of("capacity", "3")));
    specs.add(BuiltIns.named("union-find", Map.of("leader", "largest")));
    return specs;
  }
}
