package io.linwatch.internal.report;

import io.linwatch.internal.format.FileValues;
import io.linwatch.internal.history.Numbers;
import io.linwatch.internal.history.Opaque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Gives each value in one report a stand-in that may be shown and that a file can hold. Equal
 * values get equal stand-ins and unequal ones unequal, and only an Opaque gets an Opaque.
 */
final class StandIns {
  private static final int DEEPEST = 8;
  private static final int LONGEST = 900;

  private final boolean show;
  private final boolean keepTypes;
  private final Tokens tokens;
  private final Map<Object, Object> given = new HashMap<>();
  private final Set<Object> taken = new HashSet<>();
  private boolean hid;
  private boolean merged;

  /** With {@code keepTypes}, an Integer stays one; otherwise numbers take a file's plain form. */
  StandIns(boolean show, boolean keepTypes, Tokens tokens) {
    this.show = show;
    this.keepTypes = keepTypes;
    this.tokens = tokens;
  }

  boolean hidSomething() {
    return hid;
  }

  @Nullable Object of(@Nullable Object value) {
    return of(value, 0);
  }

  private @Nullable Object of(@Nullable Object value, int depth) {
    if (value == null || value instanceof Boolean) {
      return value;
    }
    if (value instanceof List<?> items && depth < DEEPEST && items.size() <= LONGEST) {
      List<@Nullable Object> standIns = new ArrayList<>();
      items.forEach(item -> standIns.add(of(item, depth + 1)));
      return standIns;
    }
    Object standIn = given.get(value);
    if (standIn == null) {
      standIn = Numbers.isNumber(value) ? number((Number) value) : name(value);
      given.put(value, standIn);
    }
    return standIn;
  }

  /** Whether two unequal numbers, such as Integer 1 and Long 1, would read the same in a file. */
  boolean mergedNumbers() {
    return merged;
  }

  private Object number(Number number) {
    if (number.toString().length() > LONGEST) {
      return name(number);
    }
    // A file would have 5 for 5.0.
    boolean floating = number instanceof Float || number instanceof Double;
    Number plain = keepTypes || floating ? number : FileValues.canonical(number);
    merged |= !taken.add(plain);
    return plain;
  }

  private Object name(Object value) {
    String text = value instanceof Enum<?> constant ? constant.name() : show ? text(value) : null;
    hid |= text == null;
    String token = value instanceof Opaque opaque ? opaque.label() : null;
    String name = text != null ? text : token != null ? token : tokens.of(value);
    Object standIn = value instanceof Opaque ? new Opaque.Named(name) : name;
    while (!taken.add(standIn)) {
      token = token == null ? tokens.fresh(value) : token + "'";
      name = text == null ? token : text + " (" + token + ")";
      standIn = value instanceof Opaque ? new Opaque.Named(name) : name;
    }
    return standIn;
  }

  private static @Nullable String text(Object value) {
    try {
      Object shown = value instanceof Opaque opaque ? opaque.referent() : value;
      String text = shown == null ? null : shown.toString();
      return text != null && text.length() > LONGEST ? FileValues.cut(text) : text;
    } catch (Throwable brokenToString) {
      return null;
    }
  }
}
