/** Everything between a record and its results, with no Kafka. Start reading at {@link dev.undercurrent.engine.internal.Task}. */
@NullMarked
package dev.undercurrent.engine.internal;

import org.jspecify.annotations.NullMarked;
