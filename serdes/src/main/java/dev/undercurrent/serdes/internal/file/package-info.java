/** Users' files of ticks. */
@NullMarked
package dev.undercurrent.serdes.internal.file;

import org.jspecify.annotations.NullMarked;
