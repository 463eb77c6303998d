/** The formats that records are read from, each behind {@link dev.undercurrent.serdes.internal.format.Format}. */
@NullMarked
package dev.undercurrent.serdes.internal.format;

import org.jspecify.annotations.NullMarked;
