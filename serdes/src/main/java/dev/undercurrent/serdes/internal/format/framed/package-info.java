/** Records that name their schema in a registry. */
@NullMarked
package dev.undercurrent.serdes.internal.format.framed;

import org.jspecify.annotations.NullMarked;
