package dev.tidemark.replay.input;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** One JSON object on each line, so that a damaged line costs only itself. The names are the members' paths. */
record JsonLinesLayout(List<String> names, Map<String, String> examples) implements Layout {
    static boolean isBlank(String line) {
        return ColumnNames.trim(line).isEmpty() || line.startsWith("//") || line.startsWith("#");
    }

    @Override
    public boolean hasDecimalPoint() {
        return true;
    }

    @Override
    public void read(BufferedReader text, Rows rows, Consumer<String> notes) throws IOException {
        long number = 0;
        for (String line = text.readLine(); line != null; line = text.readLine()) {
            number++;
            if (isBlank(line)) {
                continue;
            }
            JsonCells event = new JsonCells(names);
            if (event.object("", line)) {
                rows.row(number, event.cells());
            } else {
                rows.unreadable(number, Printable.quoted(line) + " is not one JSON object");
            }
        }
    }
}
