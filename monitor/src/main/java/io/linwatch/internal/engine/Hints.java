package io.linwatch.internal.engine;

import io.linwatch.internal.mapping.Plan;
import io.linwatch.internal.record.Binding;
import io.linwatch.internal.record.Watch;
import io.linwatch.internal.track.SpecException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** Tells the user why coverage is being lost, once for each watch and cause. */
final class Hints {
  private static final Logger LOG = LoggerFactory.getLogger(Hints.class);
  private static final int MOST = 200;

  private final Set<List<String>> given = new HashSet<>();

  void once(Watch watch, String advice) {
    watch.note(advice);
    if (!watch.discovered() && first(watch, advice)) {
      LOG.warn("Watch {}: {}", watch.name(), advice);
    }
  }

  void orderUnjudged(Watch watch) {
    once(
        watch,
        "the order of its elements is not judged, since they or their order may change;"
            + " if they cannot, name the spec and set values: equals");
  }

  void keysUnknown(Watch watch) {
    once(
        watch,
        "it is not known how it tells its keys apart; if its comparator cannot change, set values: equals");
  }

  void longUnmodelledCall(Watch watch) {
    once(
        watch,
        "nothing is checked while a method that is no operation runs, and one has run for"
            + " long; if it acts only through the mapped methods, map it to ignore");
  }

  void failure(Watch watch, Throwable failure) {
    if (first(watch, failure.getClass().getName())) {
      // Only the class and the place: the message may hold application data.
      LOG.atLevel(levelFor(watch))
          .log(
              "Watch {}: checking resumes from an unknown state after {} at {}",
              watch.name(),
              failure.getClass().getName(),
              failure.getStackTrace().length == 0
                  ? "an unknown place"
                  : failure.getStackTrace()[0]);
    }
  }

  /** A built-in spec could not take a call's values. Its message holds none of them. */
  void refused(Binding binding, SpecException refusal) {
    Plan plan = binding.plan;
    String methods =
        plan.describe().entrySet().stream()
            .filter(method -> method.getValue().equals(refusal.operation()))
            .map(method -> plan.subject().name() + "." + method.getKey())
            .collect(Collectors.joining(" or "));
    String text =
        "%s cannot be checked: %s"
            .formatted(methods.isEmpty() ? "a call" : methods, refusal.getMessage());
    if (plan.basis() == Plan.Basis.NAMED || !plan.options().methods().isEmpty()) {
      binding.watch.mistake(text + ". Correct its mapping, or map it to forget");
    } else {
      once(binding.watch, text);
    }
  }

  void notCompared(Watch watch, String operation, String why) {
    once(watch, "some results of %s are unchecked, because %s".formatted(operation, why));
  }

  /** Stops checking a class whose replay has not repeated it. */
  void distrust(Binding binding, String reason) {
    if (!binding.guessDropped) {
      LOG.atLevel(levelFor(binding.watch))
          .log(
              "No longer checking {}: it cannot serve as its own spec. {}",
              binding.plan.subject().name(),
              reason);
      binding.drop("cannot serve as its own spec. " + reason);
    }
  }

  /** Nobody asked for a class that a pattern found, so its troubles are for the status page. */
  private static Level levelFor(Watch watch) {
    return watch.discovered() ? Level.DEBUG : Level.WARN;
  }

  /** Turns a watch off for good. */
  void disable(Watch watch, String reason) {
    if (watch.disable(reason)) {
      LOG.error("Watch {} is disabled: {}", watch.name(), reason);
    }
  }

  /** Whether this is the first time that the watch has met this cause. */
  synchronized boolean first(Watch watch, String cause) {
    return given.size() < MOST && given.add(List.of(watch.name(), cause));
  }
}
