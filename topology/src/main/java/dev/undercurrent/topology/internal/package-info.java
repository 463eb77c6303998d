/** The processors, the state store and the metrics behind the topology. */
@NullMarked
package dev.undercurrent.topology.internal;

import org.jspecify.annotations.NullMarked;
