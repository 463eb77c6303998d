/** The list of all formats, and how to tell which one some bytes are in. */
@NullMarked
package dev.undercurrent.serdes.internal.format.catalog;

import org.jspecify.annotations.NullMarked;
