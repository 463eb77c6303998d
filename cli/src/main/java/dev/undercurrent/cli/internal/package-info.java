/** The terminal: the standard streams, progress, and tables for a person to read. */
@NullMarked
package dev.undercurrent.cli.internal;

import org.jspecify.annotations.NullMarked;
