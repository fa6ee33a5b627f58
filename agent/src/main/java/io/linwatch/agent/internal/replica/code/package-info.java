/** Classes as the analysis and the interpreter see them: their bytecode, fields and kinds. */
@NullMarked
package io.linwatch.agent.internal.replica.code;

import org.jspecify.annotations.NullMarked;
