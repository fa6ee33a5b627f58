package io.linwatch.agent.internal.config;

import io.linwatch.internal.engine.Limits;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Lays the sources over one another, and gives each option its meaning. */
final class SettingsReader {
  private static final String LOOPBACK = "127.0.0.1";
  private static final int DEFAULT_PORT = 9474;
  private static final int OFF = -1;
  private static final double DEFAULT_OVERHEAD = 0.05;

  private final Problems problems = new Problems();
  private final List<String> warnings;
  private final List<Layer> layers;
  private final UserSpecs userSpecs;

  private enum Overload {
    DROP,
    WAIT
  }

  SettingsReader(Sources sources, ClassLoader application) {
    layers = new ArrayList<>(sources.layers(problems));
    warnings = sources.misspellings();
    userSpecs = new UserSpecs(application);
  }

  Settings read() {
    get(Option.CONFIG, name -> YamlFile.read(name, problems)).ifPresent(layers::add);
    List<WatchRule> watches = watches();
    List<ClassPattern> excluded = excluded();
    Limits limits = limits();
    boolean capped =
        !limits.waitWhenFull()
            && watches.stream()
                .anyMatch(watch -> new ClassPattern(watch.className()).hasWildcard());
    double overhead =
        get(Option.OVERHEAD, Value::shareOfAll)
            .orElse(capped ? DEFAULT_OVERHEAD : Double.POSITIVE_INFINITY);
    Path reports = output(Option.REPORTS, true);
    Path summary = output(Option.SUMMARY, false);
    Path logFile = output(Option.LOG_FILE, false);
    boolean showValues = get(Option.SHOW_VALUES, Value::bool).orElse(false);
    boolean shake = get(Option.SHAKE, Value::bool).orElse(false);
    boolean fail = get(Option.FAIL_ON_VIOLATION, Value::bool).orElse(false);
    var log = get(Option.LOG, value -> value.choice(Settings.LogLevel.class));
    Settings.Endpoint endpoint = endpoint(); // Last, since it asks whether all else was right.
    return new Settings(
        watches,
        excluded,
        overhead,
        limits,
        endpoint,
        reports,
        summary,
        showValues,
        shake,
        fail,
        log.orElse(Settings.LogLevel.INFO),
        logFile,
        problems.messages(),
        List.copyOf(warnings));
  }

  /** Watches from all sources add up. Of two with the same name, the stronger source wins. */
  private List<WatchRule> watches() {
    Map<String, WatchRequest> requests = new LinkedHashMap<>();
    for (Layer layer : layers) {
      layer.values(Option.SPEC_PATH).forEach(v -> problems.attempt(() -> userSpecs.addPath(v)));
      layer.watches().forEach(watch -> requests.putIfAbsent(watch.name(), watch));
    }
    List<WatchRule> rules = new ArrayList<>();
    requests.values().forEach(watch -> problems.attempt(() -> rules.add(watch.resolve(userSpecs))));
    return List.copyOf(rules);
  }

  private List<ClassPattern> excluded() {
    List<ClassPattern> excluded = new ArrayList<>();
    for (Layer layer : layers) {
      for (Value value : layer.values(Option.EXCLUDE)) {
        problems.attempt(() -> excluded.add(ClassPattern.of(value)));
      }
    }
    return List.copyOf(excluded);
  }

  private Limits limits() {
    Limits usual = Limits.DEFAULT;
    boolean waits =
        get(Option.OVERLOAD, value -> value.choice(Overload.class) == Overload.WAIT)
            .orElse(usual.waitWhenFull());
    return new Limits(
        get(Option.BUFFER, value -> value.integer(2, 1 << 24)).orElse(usual.buffer()),
        waits,
        get(Option.CPU, Value::cores).orElse(Limits.usualCpu(waits)),
        get(Option.MEMORY, Value::bytes).orElse(usual.memory()),
        get(Option.THREADS, value -> value.integer(1, 64)).orElse(usual.threads()),
        get(Option.MAX_OBJECTS, value -> value.integer(1, 10_000_000)).orElse(usual.objects()),
        get(Option.MAX_KEYS, value -> value.integer(1, 1_000_000_000)).orElse(usual.keys()));
  }

  private Settings.@Nullable Endpoint endpoint() {
    int port = get(Option.PORT, v -> v.isOff() ? OFF : v.integer(0, 65_535)).orElse(DEFAULT_PORT);
    String host = get(Option.BIND, Value::nonEmpty).orElse(LOOPBACK);
    String token = token();
    if (port == OFF) {
      return null;
    }
    // The mistake may have been in the token, or in the name of its option.
    if (token == null && !host.equals(LOOPBACK) && !problems.messages().isEmpty()) {
      warnings.add("bind is ignored, because there is no token and the configuration has errors");
      host = LOOPBACK;
    }
    return new Settings.Endpoint(host, port, token);
  }

  private @Nullable String token() {
    for (Layer layer : layers) {
      if (!layer.values(Option.TOKEN).isEmpty()) {
        return get(Option.TOKEN, SettingsReader::token).orElse(null);
      }
      if (!layer.values(Option.TOKEN_FILE).isEmpty()) {
        return get(Option.TOKEN_FILE, v -> token(v.with(TextFile.read(v)))).orElse(null);
      }
    }
    return null;
  }

  private static String token(Value value) {
    if (!value.text().matches("\\p{Graph}{1,1024}")) {
      throw value.fault("a token is 1 to 1024 ASCII letters, digits and signs, with no spaces");
    }
    return value.text();
  }

  private @Nullable Path output(Option option, boolean folder) {
    Function<Value, Optional<Path>> read =
        value -> {
          Path path = value.path();
          if (!value.isOff() && Files.exists(path) && Files.isDirectory(path) != folder) {
            throw value.fault(path + (folder ? " is not a folder" : " is a folder"));
          }
          return value.isOff() ? Optional.empty() : Optional.of(path);
        };
    return get(option, read).flatMap(path -> path).orElse(null);
  }

  /** The option's value in the strongest source that has it. Empty if none has, or it is bad. */
  private <T> Optional<T> get(Option option, Function<Value, T> meaning) {
    for (Layer layer : layers) {
      if (!layer.values(option).isEmpty()) {
        List<T> meant = new ArrayList<>();
        problems.attempt(() -> meant.add(meaning.apply(layer.values(option).get(0))));
        return meant.isEmpty() ? Optional.empty() : Optional.of(meant.get(0));
      }
    }
    return Optional.empty();
  }
}
