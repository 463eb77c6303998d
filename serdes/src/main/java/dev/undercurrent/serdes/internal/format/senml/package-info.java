/** SenML, the format of RFC 8428 for sensors. */
@NullMarked
package dev.undercurrent.serdes.internal.format.senml;

import org.jspecify.annotations.NullMarked;
