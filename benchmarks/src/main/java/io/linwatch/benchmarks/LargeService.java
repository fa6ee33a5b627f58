package io.linwatch.benchmarks;

import io.linwatch.testkit.Checkout;
import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/** Writes and compiles a Spring Boot service of 200 classes, three of which are racy. */
final class LargeService {
  static final String MAIN = "com.shop.Shop";
  static final Set<String> RACY =
      Set.of("com.shop.OrderNumbers", "com.shop.Stock", "com.shop.Budget");

  private static final String IMPORTS =
      """
      package com.shop;
      import java.util.*;
      import java.util.concurrent.*;
      import java.util.concurrent.atomic.*;
      import java.util.concurrent.locks.*;
      import org.springframework.stereotype.*;
      import org.springframework.web.bind.annotation.*;
      """;

  /**
   * None of them yields or sleeps, so each race needs two calls to meet within a few instructions.
   */
  private static final Map<String, String> RACY_BODIES =
      Map.of(
          "OrderNumbers",
          "private long last; public long use(String key) { return ++last; }",
          "Stock",
          """
          private final Map<String, Long> held = new ConcurrentHashMap<>();
          public long use(String key) {
            String shelf = key.substring(0, 1);
            long now = held.getOrDefault(shelf, 0L) + 1;
            held.put(shelf, now);
            return now;
          }""",
          "Budget",
          """
          private long left = Long.MAX_VALUE;
          private synchronized long left() { return left; }
          private synchronized void leave(long amount) { left = amount; }
          public long use(String key) { long rest = left() - key.length(); leave(rest); return rest; }""");

  private static final List<String> CORRECT_BODIES =
      List.of(
          "private final AtomicLong last = new AtomicLong(); public long use(String key) { return last.incrementAndGet(); }",
          "private final Map<String, Long> counts = new ConcurrentHashMap<>(); public long use(String key) { return counts.merge(key, 1L, Long::sum); }",
          "private final Map<String, Long> counts = new HashMap<>(); public synchronized long use(String key) { return counts.merge(key, 1L, Long::sum); }",
          """
          private final Lock lock = new ReentrantLock();
          private final Deque<String> latest = new ArrayDeque<>();
          public long use(String key) {
            lock.lock();
            try { latest.add(key); return latest.size() > 9 ? latest.remove().length() : 0; } finally { lock.unlock(); }
          }""",
          """
          private final AtomicLong level = new AtomicLong();
          public long use(String key) {
            while (true) { long old = level.get(); if (level.compareAndSet(old, old + key.length())) return old; }
          }""",
          """
          private final Object lock = new Object();
          private long total;
          public long use(String key) { synchronized (lock) { total += key.length(); return total; } }""",
          "private final Map<String, Long> prices = new ConcurrentHashMap<>(); public long use(String key) { return prices.computeIfAbsent(key, k -> 7L * k.length()); }",
          "private final long rate = 3; public long use(String key) { return rate * key.length(); }");

  private LargeService() {}

  /** Returns the class path, which has the libraries of the inventory service. */
  static List<Path> build(Path folder) throws IOException {
    Map<String, String> classes = new TreeMap<>();
    RACY_BODIES.forEach((name, body) -> classes.put(name, service(name, body)));
    for (int i = 0; i < 97; i++) {
      String body = CORRECT_BODIES.get(i % CORRECT_BODIES.size());
      classes.put(
          "Service" + i, service("Service" + i, body + " { new Form" + i + "().add(\"\"); }"));
      classes.put(
          "Form" + i,
          "public class Form%d { private final List<String> lines = new ArrayList<>(); public void add(String line) { lines.add(line); } }"
              .formatted(i));
    }
    classes.put("Step", "public interface Step { long use(String key); }");
    // A request passes through a third of the services.
    classes.put(
        "Routes",
        """
        @RestController public class Routes {
          private final List<Step> steps;
          Routes(List<Step> steps) { this.steps = steps; }
          @PostMapping("/stock/{key}") Object stock(@PathVariable("key") String key) { return pass(0, key); }
          @PostMapping("/orders/{key}") Object order(@PathVariable("key") String key) { return pass(1, key); }
          @GetMapping("/stock/{key}") Object look(@PathVariable("key") String key) { return pass(2, key); }
          private Object pass(int first, String key) {
            long sum = 0;
            for (int i = first; i < steps.size(); i += 3) sum += steps.get(i).use(key);
            return Map.of("sum", sum);
          }
        }""");
    classes.put(
        "Shop",
        """
        @org.springframework.boot.autoconfigure.SpringBootApplication public class Shop {
          public static void main(String[] args) { org.springframework.boot.SpringApplication.run(Shop.class, args); }
        }""");
    List<Path> path = libraries(folder);
    List<String> arguments =
        new ArrayList<>(List.of("-proc:none", "-d", folder.resolve("classes").toString(), "-cp"));
    arguments.add(
        path.stream().map(Path::toString).collect(Collectors.joining(File.pathSeparator)));
    for (var each : classes.entrySet()) {
      arguments.add(
          Files.writeString(folder.resolve(each.getKey() + ".java"), IMPORTS + each.getValue())
              .toString());
    }
    if (ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments.toArray(String[]::new))
        != 0) {
      throw new IOException("The service does not compile");
    }
    path.add(folder.resolve("classes"));
    return path;
  }

  private static String service(String name, String body) {
    return "@Service public class %s implements Step { %s }".formatted(name, body);
  }

  private static List<Path> libraries(Path folder) throws IOException {
    List<Path> jars = new ArrayList<>();
    Path service =
        Checkout.root().resolve("examples/inventory-service/target/inventory-service.jar");
    try (FileSystem jar = FileSystems.newFileSystem(service);
        Stream<Path> libraries = Files.list(jar.getPath("BOOT-INF/lib"))) {
      for (Path library : libraries.toList()) {
        jars.add(Files.copy(library, folder.resolve(library.getFileName().toString())));
      }
    }
    return jars;
  }
}
