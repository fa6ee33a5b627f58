package io.linwatch.internal.status;

import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One class that a pattern has chosen, at one moment.
 *
 * @param name its binary name
 * @param spec the spec's name
 * @param recording whether its calls are being recorded now
 * @param calls the calls that were recorded
 * @param overlapping those of them that began while another ran on the same object
 * @param checked the calls that a verdict covers
 * @param unchecked the others, with those that are estimated
 * @param estimated an estimate of the calls that were made while it was paused
 * @param violations violations found
 * @param suspicions the methods of each suspicion
 * @param note the latest reason why some calls are unchecked, if there is one
 */
public record ClassStatus(
    String name,
    String spec,
    boolean recording,
    long calls,
    long overlapping,
    long checked,
    long unchecked,
    long estimated,
    long violations,
    List<String> suspicions,
    @Nullable String note) {

  /**
   * The largest share of overlapping calls first. A few calls more keep a tiny sample from leading.
   */
  public static final Comparator<ClassStatus> BY_OVERLAP =
      Comparator.comparingDouble((ClassStatus one) -> -one.overlapping / (one.calls + 100.0))
          .thenComparingLong(one -> -one.checked)
          .thenComparing(ClassStatus::name);
}
