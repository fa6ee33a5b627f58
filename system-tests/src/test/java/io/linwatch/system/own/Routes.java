package io.linwatch.system.own;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;

/** Swaps an immutable map through a {@code VarHandle}, and hands it out. Racy: a lost update. */
class Routes {
  private static final VarHandle TABLE = table();

  private volatile Map<String, Integer> table = Map.of();

  private static VarHandle table() {
    try {
      return MethodHandles.lookup().findVarHandle(Routes.class, "table", Map.class);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("table", e);
    }
  }

  void route(String path, int port) {
    while (true) {
      Map<String, Integer> before = table;
      Map<String, Integer> after = new HashMap<>(before);
      after.put(path, port);
      Traffic.effect();
      if (TABLE.compareAndSet(this, Traffic.RACY ? table : before, Map.copyOf(after))) {
        return;
      }
    }
  }

  Map<String, Integer> all() {
    return table;
  }

  int portOf(String path) {
    return table.getOrDefault(path, -1);
  }

  static final class Load implements Traffic.Requests {
    private final Routes routes = new Routes();

    @Override
    public void next(ThreadLocalRandom random) {
      switch (random.nextInt(5)) {
        case 0, 1 -> routes.route("/" + random.nextInt(3), random.nextInt(9_999));
        case 2 -> routes.all();
        default -> routes.portOf("/" + random.nextInt(3));
      }
    }
  }
}
