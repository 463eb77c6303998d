/** Works out a configuration from a sample of the data. */
@NullMarked
package dev.undercurrent.serdes.internal.infer;

import org.jspecify.annotations.NullMarked;
