package io.linwatch.internal.track.fifo;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.track.Replay;
import io.linwatch.internal.track.fifo.FifoPossibilities.Outcome;
import java.util.List;

/**
 * Some of a queue's calls, as a history that can be judged by itself.
 *
 * @param unknown the most elements of unknown origin that the queue holds at first
 * @param inheritedThrough calls that began by this position may have taken effect before
 */
record Segment(long unknown, long inheritedThrough, List<Operation> calls) {

  /** Possibilities evolved in one run, for each that the budget allows to be held. */
  private static final long STEPS = 16_384;

  /** How a run ended, and at the response in which position. */
  record Run(FifoPossibilities fifo, Outcome outcome, long position) {}

  /** Judges the calls afresh, until the first that does not fit. */
  Run run(Discipline discipline, int budget) {
    FifoPossibilities fifo = new FifoPossibilities(discipline, unknown, inheritedThrough, budget);
    long steps = STEPS * budget;
    for (Replay.Event event : Replay.events(calls)) {
      Operation call = event.operation();
      if (!event.response()) {
        fifo.invoke(call);
        continue;
      }
      steps -= fifo.possibilities().size();
      Outcome outcome =
          steps < 0 ? Outcome.OVER_BUDGET : fifo.respond(call, discipline.typeOf(call));
      if (outcome != Outcome.FITS) {
        return new Run(fifo, outcome, event.position());
      }
    }
    return new Run(fifo, Outcome.FITS, Operation.NEVER);
  }
}
