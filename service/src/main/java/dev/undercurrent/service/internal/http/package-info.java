/** The HTTP server for the probes, the metrics and the page. */
@NullMarked
package dev.undercurrent.service.internal.http;

import org.jspecify.annotations.NullMarked;
