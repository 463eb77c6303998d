/** Protobuf's wire format under a schema in its own language. */
@NullMarked
package dev.undercurrent.serdes.internal.format.protobuf;

import org.jspecify.annotations.NullMarked;
