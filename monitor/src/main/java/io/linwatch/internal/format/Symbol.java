package io.linwatch.internal.format;

import org.jspecify.annotations.Nullable;

/** An EDN keyword or symbol. It equals only one that is spelt the same, and never a string. */
final class Symbol implements Comparable<Symbol> {
  private final String text;

  /** The text without a keyword's colon. */
  final String path;

  /** The text without a colon or a namespace. */
  final String name;

  Symbol(String text) {
    this.text = text;
    path = text.startsWith(":") ? text.substring(1) : text;
    name = path.substring(path.indexOf('/') + 1);
  }

  /** A symbol's name, or any other value as it is. */
  static @Nullable Object nameOf(@Nullable Object value) {
    return value instanceof Symbol symbol ? symbol.name : value;
  }

  @Override
  public int compareTo(Symbol other) {
    return text.compareTo(other.text);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Symbol that && text.equals(that.text);
  }

  @Override
  public int hashCode() {
    return text.hashCode();
  }

  @Override
  public String toString() {
    return text;
  }
}
