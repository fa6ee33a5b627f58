/**
 * What runs on the application's threads: it records each call with all that it asked of the
 * outside.
 */
@NullMarked
package io.linwatch.agent.internal.replica.calls;

import org.jspecify.annotations.NullMarked;
