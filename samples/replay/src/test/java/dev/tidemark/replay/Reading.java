package dev.tidemark.replay;

import dev.tidemark.replay.input.EventFile;
import dev.tidemark.replay.input.Place;
import dev.tidemark.replay.input.Rows;
import dev.tidemark.replay.input.Wanted;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** What a file gives before any time is read: each row as a list or as its problem, and the notes. */
record Reading(List<String> rows, List<String> notes) {
    static Reading of(Path path, Charset encoding, String array, String... columns) throws IOException {
        EventFile file = new EventFile(
                path, new Wanted(List.of(columns), array), encoding, new PrintWriter(Writer.nullWriter()));
        List<String> rows = new ArrayList<>();
        file.read("", new Rows() {
            @Override
            public void row(long place, List<String> cells) {
                rows.add(cells.toString());
            }

            @Override
            public void unreadable(long place, String problem) {
                rows.add(Place.name(place) + ": " + problem);
            }
        });
        return new Reading(rows, file.notes());
    }
}
