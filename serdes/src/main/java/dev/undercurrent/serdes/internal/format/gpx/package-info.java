/** GPX tracks. */
@NullMarked
package dev.undercurrent.serdes.internal.format.gpx;

import org.jspecify.annotations.NullMarked;
