package io.linwatch.internal.format;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads JSON objects, one after another or in an array. */
final class JsonEntries implements Entries {
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .disable(JsonFactory.Feature.CHARSET_DETECTION)
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS)
          .enable(JsonReadFeature.ALLOW_YAML_COMMENTS)
          .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(DEEPEST)
                  .maxNumberLength(LONGEST_NUMBER)
                  .build())
          .build();

  private final JsonParser parser;
  private final long linesBefore;

  private boolean inArray;

  private boolean report;

  JsonEntries(Text text) throws IOException {
    linesBefore = text.line() - 1;
    parser = JSON.createParser(text);
  }

  @Override
  public long line() {
    return linesBefore + parser.currentLocation().getLineNr();
  }

  @Override
  public boolean read(Entry entry) throws IOException {
    try {
      if (!startObject()) {
        return false;
      }
      entry.clear(linesBefore + parser.currentTokenLocation().getLineNr());
      readFields(entry);
      report |= Header.isIn(entry);
      return true;
    } catch (JsonProcessingException e) {
      throw new IOException(cause(e), e);
    } catch (NumberFormatException | ArithmeticException e) {
      throw new IOException("a number is out of range", e);
    }
  }

  private boolean startObject() throws IOException {
    JsonToken token = parser.nextToken();
    while (token == (inArray ? JsonToken.END_ARRAY : JsonToken.START_ARRAY)) {
      inArray = !inArray;
      token = parser.nextToken();
    }
    if (token != null && token != JsonToken.START_OBJECT) {
      throw new IOException("expected an object such as {\"process\":0,\"type\":\"invoke\",...}");
    }
    return token != null;
  }

  private void readFields(Entry entry) throws IOException {
    Map<String, @Nullable Object> others = new HashMap<>(0);
    for (String field = parser.nextFieldName(); field != null; field = parser.nextFieldName()) {
      parser.nextToken();
      Object value = value();
      int known = entry.meet(field);
      if (known == Entry.OTHER) {
        others.put(field, value);
      } else if (!entry.set(known, value)) {
        throw twice(field);
      }
    }
    entry.fields = others;
  }

  private @Nullable Object value() throws IOException {
    return switch (parser.currentToken()) {
      case VALUE_NUMBER_INT ->
          parser.getNumberType() == JsonParser.NumberType.BIG_INTEGER
              ? FileValues.canonical(parser.getBigIntegerValue())
              : Long.valueOf(parser.getLongValue());
      case VALUE_NUMBER_FLOAT ->
          FileValues.canonical(parser.isNaN() ? parser.getNumberValue() : parser.getDecimalValue());
      case VALUE_STRING -> parser.getText();
      case VALUE_TRUE -> true;
      case VALUE_FALSE -> false;
      case START_ARRAY -> array();
      case START_OBJECT -> report ? Tagged.read(object()) : object();
      default -> null;
    };
  }

  private List<@Nullable Object> array() throws IOException {
    List<@Nullable Object> items = new ArrayList<>(2);
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      items.add(value());
    }
    return items;
  }

  private Map<String, @Nullable Object> object() throws IOException {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    for (String field = parser.nextFieldName(); field != null; field = parser.nextFieldName()) {
      parser.nextToken();
      if (fields.containsKey(field)) {
        throw twice(field);
      }
      fields.put(field, value());
    }
    return fields;
  }

  private static IOException twice(String field) {
    return new IOException("the field " + FileValues.brief(field) + " appears twice");
  }

  /** Jackson's message, without its advice to programmers. */
  private static String cause(JsonProcessingException e) {
    String message = String.valueOf(e.getOriginalMessage());
    if (e instanceof StreamConstraintsException) {
      return message.contains("nesting")
          ? TOO_DEEP
          : message.contains("Number") ? TOO_MANY_DIGITS : "a field's name is too long";
    }
    if (message.contains("end-of-input")) {
      return TRUNCATED;
    }
    if (message.contains("UTF-8")) {
      return Text.NOT_UTF_8;
    }
    return "malformed JSON: "
        + message.replaceFirst(
            "(?s)(: enable `| \\(consider enabling `| \\(for \\w+ starting).*", "");
  }
}
