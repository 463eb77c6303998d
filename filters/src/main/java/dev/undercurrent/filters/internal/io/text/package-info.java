/** Users' text and numbers, made fit for messages. */
@NullMarked
package dev.undercurrent.filters.internal.io.text;

import org.jspecify.annotations.NullMarked;
