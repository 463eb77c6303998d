/** Avro records under a registered schema. */
@NullMarked
package dev.undercurrent.serdes.internal.format.avro;

import org.jspecify.annotations.NullMarked;
