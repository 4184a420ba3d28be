package dev.tidemark.samples.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.stream.IntStream;
import org.apache.coyote.AbstractProtocol;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.tomcat.TomcatWebServer;
import org.springframework.boot.web.server.context.WebServerApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.scheduling.config.ScheduledTaskHolder;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Drives the real service over HTTP. */
@Tag("slow")
@Timeout(120)
class ServiceTest {
    private static final JsonMapper JSON = new JsonMapper();
    private static final Instant NOON = Instant.parse("2025-06-01T12:00:00Z");

    private final HttpClient http = HttpClient.newHttpClient();
    private ConfigurableApplicationContext service;

    @TempDir
    Path folder;

    @AfterEach
    void stop() {
        service.close();
    }

    @Test
    void openAndClosedWindowsAndTheGaugesOutlastARestart() throws Exception {
        start(folder);
        var connector =
                (AbstractProtocol<?>) server().getTomcat().getConnector().getProtocolHandler();
        assertThat(connector.getAddress().isLoopbackAddress()).isTrue();
        assertThat(get("/windows/open")).isEmpty();

        IntStream.rangeClosed(1, 10).parallel().forEach(i -> send("/cart", 10L * i, 1));
        assertThat(get("/windows/open")).containsExactly(window("/cart", 0, "EARLY", 10, 55, 100));
        send("/pay", 300, 66);
        awaitClosed(1);
        send("/cart", 999, 2);
        JsonNode closedCart = window("/cart", 0, "ON_TIME", 10, 55, 100);
        assertThat(get("/windows/closed")).containsExactly(closedCart);
        assertThat(get("/windows/open?endpoint=/cart")).isEmpty();

        service.close();
        start(folder);
        send("/pay", 100, 67);
        assertThat(get("/windows/closed")).containsExactly(closedCart);
        assertThat(get("/windows/open?endpoint=/pay")).containsExactly(window("/pay", 1, "EARLY", 2, 200, 300));
        assertThat(gauge("windows.open")).isEqualTo(1);
        assertThat(gauge("events.taken")).isEqualTo(13);
        assertThat(gauge("events.late")).isEqualTo(1);

        send("/cart", 5, 126);
        awaitClosed(2);
        assertThat(get("/windows/closed")).containsExactly(closedCart, window("/pay", 1, "ON_TIME", 2, 200, 300));
    }

    @Test
    void aBadEventIsRefusedWithItsCauseAndTheScheduledSaveCoversACrash(@TempDir Path afterCrash) throws Exception {
        start(folder);
        assertRefused("{\"endpoint\": \"/cart\", \"millis\": 1}", "Request.at");
        assertRefused("{\"endpoint\": \"/cart\", \"millis\": 1, \"at\": \"noon\"}", "noon");
        assertRefused("{\"millis\": 1, \"at\": \"2025-06-01T12:00:00Z\"}", "The endpoint is missing");
        assertRefused("{\"endpoint\": \"/cart\", \"at\": \"2025-06-01T12:00:00Z\"}", "long");
        assertThat(gauge("events.taken")).isZero();

        send("/cart", 10, 1);
        var tasks = service.getBean(ScheduledTaskHolder.class).getScheduledTasks();
        assertThat(tasks).hasSize(1);
        tasks.forEach(task -> task.getTask().getRunnable().run());
        // A crash would leave the files as they are now.
        for (String name : new String[] {"open.snapshot", "closed.json"}) {
            Files.copy(folder.resolve(name), afterCrash.resolve(name));
        }
        send("/cart", 20, 2);
        service.close();

        start(afterCrash);
        assertThat(get("/windows/open")).containsExactly(window("/cart", 0, "EARLY", 1, 10, 10));
    }

    private void start(Path state) {
        service = SpringApplication.run(
                Application.class,
                "--server.port=0",
                "--latency.folder=" + state,
                "--spring.main.banner-mode=off",
                "--logging.level.root=error");
    }

    private TomcatWebServer server() {
        return (TomcatWebServer) ((WebServerApplicationContext) service).getWebServer();
    }

    private static JsonNode window(String key, int minute, String firing, int requests, double mean, int slowest) {
        long start = NOON.plusSeconds(60L * minute).toEpochMilli();
        return JSON.readTree("""
                {"key": "%s", "start": %s, "end": %s, "firing": "%s",
                 "value": {"requests": %s, "mean": %s, "slowest": %s}}
                """.formatted(key, start, start + 60_000, firing, requests, mean, slowest));
    }

    private void send(String endpoint, long millis, int second) {
        var answer = post("{\"endpoint\": \"%s\", \"millis\": %s, \"at\": \"%s\"}"
                .formatted(endpoint, millis, NOON.plusSeconds(second)));
        assertThat(answer.statusCode()).as(answer.body()).isEqualTo(202);
    }

    private void assertRefused(String event, String cause) {
        var answer = post(event);
        assertThat(answer.statusCode()).as(answer.body()).isEqualTo(400);
        assertThat(answer.body()).contains(cause);
    }

    private void awaitClosed(int count) throws InterruptedException {
        while (get("/windows/closed").size() < count) {
            Thread.sleep(20);
        }
    }

    private double gauge(String name) {
        return get("/actuator/metrics/tidemark." + name)
                .at("/measurements/0/value")
                .doubleValue();
    }

    private HttpResponse<String> post(String event) {
        return call(to("/requests").header("Content-Type", "application/json").POST(BodyPublishers.ofString(event)));
    }

    private JsonNode get(String path) {
        var answer = call(to(path));
        assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
        return JSON.readTree(answer.body());
    }

    private HttpRequest.Builder to(String path) {
        return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + server().getPort() + path));
    }

    private HttpResponse<String> call(HttpRequest.Builder request) {
        try {
            return http.send(request.build(), BodyHandlers.ofString());
        } catch (IOException | InterruptedException e) {
            throw new AssertionError(e);
        }
    }
}
