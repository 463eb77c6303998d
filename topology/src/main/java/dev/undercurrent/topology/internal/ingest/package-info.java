/** Gives Kafka's records to the engine's decoder. */
@NullMarked
package dev.undercurrent.topology.internal.ingest;

import org.jspecify.annotations.NullMarked;
