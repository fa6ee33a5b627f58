package io.linwatch.agent;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import java.lang.ref.Reference;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleSupplier;
import java.util.function.Function;

/**
 * Registers the agent's meters with the application's Micrometer, which is not the agent's copy.
 * Each is described in the JDK's types alone: see {@code internal.runtime.Installed}.
 */
final class HostMeters implements Function<Map<String, Object>, Runnable> {
  private final MeterRegistry registry;

  HostMeters(MeterRegistry registry) {
    this.registry = registry;
  }

  /** Returns what removes the meter again. */
  @Override
  public Runnable apply(Map<String, Object> described) {
    String name = (String) Objects.requireNonNull(described.get("name"));
    String help = (String) described.get("help");
    String[] tags = (String[]) Objects.requireNonNull(described.get("tags"));
    DoubleSupplier value = (DoubleSupplier) Objects.requireNonNull(described.get("value"));
    Meter meter =
        Boolean.TRUE.equals(described.get("counter"))
            ? FunctionCounter.builder(name, value, DoubleSupplier::getAsDouble)
                .description(help)
                .tags(tags)
                .register(registry)
            : Gauge.builder(name, value, DoubleSupplier::getAsDouble)
                .description(help)
                .tags(tags)
                .register(registry);
    return () -> {
      try {
        registry.remove(meter);
      } finally {
        // Micrometer holds it weakly.
        Reference.reachabilityFence(value);
      }
    };
  }
}
