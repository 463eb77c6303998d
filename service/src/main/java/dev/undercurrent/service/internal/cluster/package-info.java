/** The Kafka cluster: clients for it, the set-up of a pipeline's topics, and the embedded broker. */
@NullMarked
package dev.undercurrent.service.internal.cluster;

import org.jspecify.annotations.NullMarked;
