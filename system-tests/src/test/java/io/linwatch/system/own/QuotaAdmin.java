package io.linwatch.system.own;

/** Reaches into a {@link Quota}. */
final class QuotaAdmin {
  private QuotaAdmin() {}

  static void setStep(Quota quota, int step) {
    quota.step = step;
  }
}
