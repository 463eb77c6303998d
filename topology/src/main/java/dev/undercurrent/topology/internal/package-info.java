/** The service's topology and its settings. The packages below it drive the engine from Kafka Streams, for the service and the library. */
@NullMarked
package dev.undercurrent.topology.internal;

import org.jspecify.annotations.NullMarked;
