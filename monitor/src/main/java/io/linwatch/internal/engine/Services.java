package io.linwatch.internal.engine;

import io.linwatch.internal.record.Targets;
import io.linwatch.internal.report.Reports;

/** What all the checking threads share. */
record Services(
    Limits limits,
    Targets targets,
    Reports reports,
    Prober prober,
    Hints hints,
    GuessTrials guesses) {
  Services(Limits limits, Targets targets, Reports reports, Prober prober, Hints hints) {
    this(limits, targets, reports, prober, hints, new GuessTrials(reports));
  }
}
