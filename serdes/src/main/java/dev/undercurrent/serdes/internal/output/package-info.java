/** The formats that estimates are written in, each behind {@link dev.undercurrent.serdes.internal.output.EstimateFormat}. */
@NullMarked
package dev.undercurrent.serdes.internal.output;

import org.jspecify.annotations.NullMarked;
