package dev.tidemark.replay.input;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the user asks of a file.
 *
 * @param columns their names or numbers; the first holds the time, or its first part
 * @param array the path of the JSON array that holds the events, if one was named
 */
public record Wanted(List<String> columns, @Nullable String array) {
    String time() {
        return columns.get(0);
    }
}
