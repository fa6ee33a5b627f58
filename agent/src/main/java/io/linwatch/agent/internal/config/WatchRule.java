package io.linwatch.agent.internal.config;

import io.linwatch.internal.mapping.WatchOptions;
import org.jspecify.annotations.Nullable;

/**
 * One thing to watch.
 *
 * @param className a binary class name, in which {@code *} stands for any run of characters
 * @param field the field that holds the watched object, or null for every instance of the class
 * @param options how to check it, with any spec of the user's already loaded
 */
public record WatchRule(String className, @Nullable String field, WatchOptions options) {
  /** The watch's name in logs and metrics. */
  public String name() {
    return field == null ? className : className + "#" + field;
  }
}
