/** The agent's life cycle in a JVM: start, wiring, logging, the summary and the end. */
@NullMarked
package io.linwatch.agent.internal.runtime;

import org.jspecify.annotations.NullMarked;
