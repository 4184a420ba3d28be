package dev.tidemark.processor.testing;

import java.util.Locale;
import javax.tools.Diagnostic;
import javax.tools.JavaFileObject;

/** What the compiler said. {@code file} is the simple name without ".java", or "" for none. */
public record Message(Diagnostic.Kind kind, String file, long line, String text) {
    public static Message of(Diagnostic<? extends JavaFileObject> diagnostic) {
        String path =
                diagnostic.getSource() == null ? "" : diagnostic.getSource().getName();
        return new Message(
                diagnostic.getKind(),
                path.replaceAll(".*[/\\\\]|\\.java$", ""),
                diagnostic.getLineNumber(),
                diagnostic.getMessage(Locale.ROOT));
    }
}
