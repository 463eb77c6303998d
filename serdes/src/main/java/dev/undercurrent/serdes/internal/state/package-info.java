/** The stored form of a series. */
@NullMarked
package dev.undercurrent.serdes.internal.state;

import org.jspecify.annotations.NullMarked;
