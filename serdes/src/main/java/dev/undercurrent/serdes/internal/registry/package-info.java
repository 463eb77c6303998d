/** A client of a schema registry, and the framing of the records that refer to one. */
@NullMarked
package dev.undercurrent.serdes.internal.registry;

import org.jspecify.annotations.NullMarked;
