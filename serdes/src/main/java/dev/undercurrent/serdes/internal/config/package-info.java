/** The configuration file. */
@NullMarked
package dev.undercurrent.serdes.internal.config;

import org.jspecify.annotations.NullMarked;
