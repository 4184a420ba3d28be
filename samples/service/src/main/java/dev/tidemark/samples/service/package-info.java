/** A Spring Boot service that takes requests' latencies over HTTP, and shows them for each endpoint and minute. */
@NullMarked
package dev.tidemark.samples.service;

import org.jspecify.annotations.NullMarked;
