package io.linwatch.agent.internal.intercept;

import io.linwatch.internal.record.MonitorThread;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Loads Byte Buddy, which is slow, in parallel with the rest of the start-up: it weaves a sample
 * class.
 */
public final class Preloading {
  private Preloading() {}

  @SuppressWarnings("unused") // Only its bytes are used.
  private static final class Sample {
    @Nullable Object compute(Object key, BiFunction<Object, Object, Object> function) {
      return null;
    }

    int count(long from) {
      return 0;
    }
  }

  /** The hooks must have been defined. */
  public static void start() {
    new MonitorThread("linwatch-preload", Preloading::run).start();
  }

  private static void run() {
    String name = Sample.class.getName();
    try (InputStream in = Sample.class.getResourceAsStream("Preloading$Sample.class")) {
      if (in != null) {
        new Weaver(new Methods(List.of()), false)
            .weave(
                name,
                in.readAllBytes(),
                Sample.class.getClassLoader(),
                new Weaving(true, true, null, List.of(), null));
      }
    } catch (IOException | RuntimeException | LinkageError e) {
      // Whatever is wrong will show, with a message, when a real class is woven.
    }
  }
}
