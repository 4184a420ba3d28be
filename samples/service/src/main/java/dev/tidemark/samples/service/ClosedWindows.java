package dev.tidemark.samples.service;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.SYNC;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;

import dev.tidemark.window.WindowResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.stereotype.Component;
import tools.jackson.databind.json.JsonMapper;

/** The latest closed windows, in memory and in a JSON file. A larger service would use a table in its database. */
@Component
class ClosedWindows {
    private static final int KEPT = 10_000;

    private record Id(String key, long start) {}

    /** What Jackson reads back from the JSON of a result. */
    private record Stored(String key, long start, long end, Latency value) {}

    private final Map<Id, WindowResult<String, Latency>> windows = new LinkedHashMap<>();
    private final Path file;
    private final JsonMapper json;

    ClosedWindows(@Value("${latency.folder}") String folder, JsonMapper json) throws IOException {
        this.file = Files.createDirectories(Path.of(folder)).resolve("closed.json");
        this.json = json;
        if (Files.exists(file)) {
            for (Stored each : json.readValue(file, Stored[].class)) {
                add(WindowResult.of(each.key(), each.start(), each.end(), each.value(), each.end() - 1));
            }
        }
    }

    /** After a restart a window may come again, and then replaces itself. */
    synchronized void add(WindowResult<String, Latency> window) {
        windows.put(new Id(window.key(), window.start()), window);
        if (windows.size() > KEPT) {
            windows.remove(windows.keySet().iterator().next());
        }
    }

    synchronized List<WindowResult<String, Latency>> all() {
        return List.copyOf(windows.values());
    }

    void save() throws IOException {
        Path next = file.resolveSibling("closed.tmp");
        Files.write(next, json.writeValueAsBytes(all()), CREATE, TRUNCATE_EXISTING, SYNC);
        Files.move(next, file, ATOMIC_MOVE);
    }
}
