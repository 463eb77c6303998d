/** Parquet files. */
@NullMarked
package dev.undercurrent.serdes.internal.format.parquet;

import org.jspecify.annotations.NullMarked;
