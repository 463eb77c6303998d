/** Text as people and programs write it: encodings, numbers, times and JSON. */
@NullMarked
package dev.undercurrent.serdes.internal.text;

import org.jspecify.annotations.NullMarked;
