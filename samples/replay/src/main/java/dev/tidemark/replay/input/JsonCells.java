package dev.tidemark.replay.input;

import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** The wanted members of one event. A path may lead into a string that holds JSON, as a Kafka record's payload does. */
final class JsonCells extends JsonWalk {
    private final List<String> paths;
    private final String[] cells;

    JsonCells(List<String> paths) {
        this.paths = paths;
        cells = new String[paths.size()];
        Arrays.fill(cells, "");
    }

    @Override
    void scalar(String path, JsonParser parser) throws IOException {
        boolean inside = false;
        for (int i = 0; i < cells.length; i++) {
            if (paths.get(i).equals(path)) {
                cells[i] = text(parser);
            }
            inside |= leadsTo(path, paths.get(i));
        }
        if (inside) {
            object(path, text(parser));
        }
    }

    List<String> cells() {
        return Arrays.asList(cells);
    }
}
