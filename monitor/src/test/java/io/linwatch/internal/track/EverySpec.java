package io.linwatch.internal.track;

import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.internal.specs.ClaimSpec;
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

  /** Those that have trackers of their own, which are exact only for callers who behave. */
  public static List<BuiltIn<?>> ofClaims() {
    return List.of(
        BuiltIns.named("pool"),
        BuiltIns.named("pool", Map.of("limit", "2", "limit-per-key", "1")),
        BuiltIns.named("permits", Map.of("limit", "2")),
        BuiltIns.named("lock"),
        BuiltIns.named("lock", Map.of("reentrant", "false")),
        BuiltIns.named("ids"),
        BuiltIns.named("ids", Map.of("rising", "true")));
  }

  /** All the others. */
  public static List<BuiltIn<?>> withParameters() {
    List<BuiltIn<?>> specs = new ArrayList<>();
    for (String name : BuiltIns.names()) {
      BuiltIn<?> spec = BuiltIns.named(name, NEEDED.getOrDefault(name, Map.of()));
      if (!(spec instanceof ClaimSpec)) {
        specs.add(spec);
      }
    }
    specs.add(BuiltIns.named("queue", Map.of("capacity", "2", "distinct", "true")));
    specs.add(BuiltIns.named("priority-queue", Map.of("capacity", "2")));
    specs.add(BuiltIns.named("deque", Map.of("capacity", "3")));
    specs.add(BuiltIns.named("union-find", Map.of("leader", "largest")));
    return specs;
  }
}
