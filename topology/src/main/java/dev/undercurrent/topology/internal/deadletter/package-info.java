/** Writes what was rejected to the dead-letter topic. */
@NullMarked
package dev.undercurrent.topology.internal.deadletter;

import org.jspecify.annotations.NullMarked;
