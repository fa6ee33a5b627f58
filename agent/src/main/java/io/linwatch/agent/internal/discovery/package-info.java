/**
 * Finds the shared objects under a pattern: first from bytecode, and then from samples of their
 * calls.
 */
@NullMarked
package io.linwatch.agent.internal.discovery;

import org.jspecify.annotations.NullMarked;
