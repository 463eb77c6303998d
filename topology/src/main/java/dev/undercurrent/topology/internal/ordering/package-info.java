/** Works out watermarks from the brokers' offsets, by which the engine merges the input's partitions. */
@NullMarked
package dev.undercurrent.topology.internal.ordering;

import org.jspecify.annotations.NullMarked;
