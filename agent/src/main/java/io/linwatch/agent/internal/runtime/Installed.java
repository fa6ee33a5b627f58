package io.linwatch.agent.internal.runtime;

import io.linwatch.internal.metrics.Meters;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.lang.instrument.Instrumentation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.stream.Stream;
import net.bytebuddy.agent.ByteBuddyAgent;

/**
 * A session that was started from code, as the public class {@code Agent} reaches it by reflection.
 */
public final class Installed {
  private final Session session;
  private final List<Meters> meters = new ArrayList<>();

  Installed(Session session) {
    this.session = session;
  }

  /**
   * The JVM's instrumentation, which Byte Buddy gets by having a short-lived process attach to it.
   */
  static Instrumentation instrumentation() {
    try {
      return ByteBuddyAgent.install();
    } catch (RuntimeException | LinkageError e) {
      boolean hasTools = ModuleLayer.boot().findModule("jdk.attach").isPresent();
      throw new IllegalStateException(
          (hasTools
                  ? "This JVM did not let Linwatch load itself. Start it with -XX:+EnableDynamicAgentLoading and without"
                      + " -XX:+DisableAttachMechanism, where it may start a process and write to java.io.tmpdir"
                  : "This Java runtime has no jdk.attach module, so Linwatch cannot load itself. Use a full JDK")
              + ". Or set JAVA_TOOL_OPTIONS=-javaagent:linwatch.jar=OPTIONS, which needs none of that",
          e);
    }
  }

  /** The figures so far; or, if asked to stop, the last ones. */
  public Map<String, Object> figures(boolean stop) {
    Summary summary = stop ? Lifecycle.stop(session) : session.summarySoFar();
    if (stop) {
      meters.forEach(Meters::close);
      JavaBase.forgetRecordTypes();
    }
    return Map.of(
        "checked",
        summary.checked(),
        "violations",
        summary.violations(),
        "suspected",
        summary.suspected(),
        "summary",
        summary.json());
  }

  /** Describes each meter, present and future, to a function that returns what removes it. */
  public Installed publishMeters(Function<Map<String, Object>, Runnable> host) {
    Map<Meter.Id, Runnable> removers = new ConcurrentHashMap<>();
    SimpleMeterRegistry registry = new SimpleMeterRegistry();
    registry
        .config()
        .onMeterAdded(meter -> removers.put(meter.getId(), host.apply(describe(meter))))
        .onMeterRemoved(
            meter -> Optional.ofNullable(removers.remove(meter.getId())).ifPresent(Runnable::run));
    meters.add(Meters.bind(session.engine, registry));
    return this;
  }

  private static Map<String, Object> describe(Meter meter) {
    Meter.Id id = meter.getId();
    DoubleSupplier value = () -> meter.measure().iterator().next().getValue();
    return Map.of(
        "name", id.getName(),
        "help", String.valueOf(id.getDescription()),
        "tags",
            id.getTags().stream()
                .flatMap(tag -> Stream.of(tag.getKey(), tag.getValue()))
                .toArray(String[]::new),
        "counter", id.getType() == Meter.Type.COUNTER,
        "value", value);
  }
}
