package dev.tidemark.samples.service;

import dev.tidemark.time.InvalidTimestampException;
import dev.tidemark.window.WindowResult;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.http.ProblemDetail;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
class LatencyController {
    private final Latencies latencies;
    private final ClosedWindows closed;

    LatencyController(Latencies latencies, ClosedWindows closed) {
        this.latencies = latencies;
        this.closed = closed;
    }

    @PostMapping("/requests")
    @ResponseStatus(HttpStatus.ACCEPTED)
    void take(@RequestBody Request request) {
        latencies.push(request);
    }

    @GetMapping("/windows/open")
    List<WindowResult<String, Latency>> open(@RequestParam(required = false) @Nullable String endpoint) {
        return latencies.open(endpoint);
    }

    @GetMapping("/windows/closed")
    List<WindowResult<String, Latency>> closed() {
        return closed.all();
    }

    @ExceptionHandler({InvalidTimestampException.class, HttpMessageNotReadableException.class})
    ProblemDetail badEvent(RuntimeException e) {
        return ProblemDetail.forStatusAndDetail(HttpStatus.BAD_REQUEST, e.getMessage());
    }

    /** The pipeline has too many open windows, or has stopped. The client may send the event again. */
    @ExceptionHandler
    ProblemDetail unavailable(IllegalStateException e) {
        return ProblemDetail.forStatusAndDetail(HttpStatus.SERVICE_UNAVAILABLE, e.getMessage());
    }
}
