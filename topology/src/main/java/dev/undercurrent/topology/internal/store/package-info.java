/** The engine's store, on a changelogged RocksDB store of Kafka Streams. */
@NullMarked
package dev.undercurrent.topology.internal.store;

import org.jspecify.annotations.NullMarked;
