package io.linwatch.agent.internal.replica.calls;

import io.linwatch.agent.internal.replica.code.Site;

/** The number by which the hooks know a site. Its lowest bits say what is done there. */
public final class SiteIds {
  private static final int WAITS = 1;
  private static final int FUNCTION = 2;
  private static final int NEVER_ZERO = 4;

  private SiteIds() {}

  public static int of(Site site) {
    return of(site.id, site.flags());
  }

  static int of(int id, int flags) {
    return (id << 3) | NEVER_ZERO | ((flags & Site.WAITS) != 0 ? WAITS : 0);
  }

  /** The number for the function that is passed at a site. */
  public static int ofFunction(int id) {
    return (id << 3) | NEVER_ZERO | FUNCTION;
  }

  static boolean waits(int number) {
    return (number & WAITS) != 0;
  }
}
