/** What each stream thread keeps track of, so that its transactions are neither too long nor too many. */
@NullMarked
package dev.undercurrent.topology.internal.pacing;

import org.jspecify.annotations.NullMarked;
