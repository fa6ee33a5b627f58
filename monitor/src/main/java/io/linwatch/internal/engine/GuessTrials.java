package io.linwatch.internal.engine;

import io.linwatch.internal.record.Binding;
import io.linwatch.internal.report.Reports;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The trial of each class whose spec is a guess, shared by all its objects. */
final class GuessTrials {
  private final Map<Binding, GuessTrial> trials = new ConcurrentHashMap<>();
  private final Reports reports;

  GuessTrials(Reports reports) {
    this.reports = reports;
  }

  GuessTrial of(Binding binding) {
    return trials.computeIfAbsent(binding, unused -> new GuessTrial(binding, reports));
  }

  /** See {@link GuessTrial#decide}. */
  void decide(boolean atOnce) {
    trials.values().forEach(trial -> trial.decide(atOnce));
  }
}
