/** The processors that run one of the engine's tasks in each task of Kafka Streams. */
@NullMarked
package dev.undercurrent.topology.internal.task;

import org.jspecify.annotations.NullMarked;
