/** Filtering as a step of your own Kafka Streams application. */
@NullMarked
package dev.undercurrent.topology;

import org.jspecify.annotations.NullMarked;
