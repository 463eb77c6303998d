/** The Kafka clients of the service. */
@NullMarked
package dev.undercurrent.topology.internal.client;

import org.jspecify.annotations.NullMarked;
