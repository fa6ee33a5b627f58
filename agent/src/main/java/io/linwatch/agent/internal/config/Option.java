package io.linwatch.agent.internal.config;

/** Every option. Each can be given to the agent, as a property, as a variable, or in YAML. */
enum Option {
  WATCH,
  EXCLUDE,
  CONFIG,
  PORT,
  BIND,
  TOKEN,
  TOKEN_FILE,
  REPORTS,
  SUMMARY,
  OVERLOAD,
  BUFFER,
  OVERHEAD,
  CPU,
  MEMORY,
  THREADS,
  MAX_OBJECTS,
  MAX_KEYS,
  SHOW_VALUES,
  SHAKE,
  FAIL_ON_VIOLATION,
  SPEC_PATH,
  LOG,
  LOG_FILE;

  /** The name in agent options and YAML, such as {@code max-keys}. */
  String key() {
    return Choices.word(this);
  }

  String property() {
    return "linwatch." + key();
  }

  String variable() {
    return "LINWATCH_" + name();
  }

  /** Whether its name alone means {@code true}. */
  boolean isSwitch() {
    return this == SHOW_VALUES || this == SHAKE || this == FAIL_ON_VIOLATION;
  }

  /** Whether its values add up, rather than override each other. */
  boolean isRepeatable() {
    return this == WATCH || this == EXCLUDE || this == SPEC_PATH;
  }
}
