package io.linwatch.internal.format;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One of Jepsen's operation maps, as written. A reader fills the same one again and again. */
final class Entry {
  // The fields, each a bit.
  static final int OTHER = 0;
  static final int PROCESS = 1;
  static final int TYPE = 2;
  static final int NAME = 4;
  static final int KEY = 8;
  static final int VALUE = 16;

  long line;

  /** The object that is called. Only Wing and Gong's notation names one. */
  String object = "";

  @Nullable Object process;
  @Nullable Object type;
  @Nullable Object name;
  @Nullable Object key;
  @Nullable Object value;

  /** The other fields, which matter only in a report. */
  Map<?, ?> fields = Map.of();

  /** The names of the other fields. */
  final List<String> otherNames = new ArrayList<>();

  private int given;

  void clear(long line) {
    this.line = line;
    process = null;
    type = null;
    name = null;
    key = null;
    value = null;
    fields = Map.of();
    otherNames.clear();
    given = 0;
  }

  /** Which field this is, whatever its letter case. The name of an {@link #OTHER} is noted. */
  int meet(String field) {
    int known = known(field);
    known = known == OTHER ? known(field.toLowerCase(Locale.ROOT)) : known;
    if (known == OTHER) {
      otherNames.add(field);
    }
    return known;
  }

  private static int known(String field) {
    // Converters from EDN often leave the colon on a keyword.
    return switch (field) {
      case "process", ":process" -> PROCESS;
      case "type", ":type" -> TYPE;
      case "f", ":f" -> NAME;
      case "key", ":key" -> KEY;
      case "value", ":value" -> VALUE;
      default -> OTHER;
    };
  }

  /** Returns false if the field was set before. */
  boolean set(int field, @Nullable Object to) {
    switch (field) {
      case PROCESS -> process = Symbol.nameOf(to);
      case TYPE -> type = Symbol.nameOf(to);
      case NAME -> name = Symbol.nameOf(to);
      case KEY -> key = to;
      case VALUE -> value = to;
      default -> {}
    }
    boolean first = !has(field);
    given |= field;
    return first;
  }

  boolean has(int field) {
    return (given & field) != 0;
  }

  /** Whether it records a fault that the test caused, and not a call. */
  boolean isNemesis() {
    return process instanceof String word
        && (word.equalsIgnoreCase("nemesis") || word.equalsIgnoreCase(":nemesis"));
  }
}
