package dev.tidemark.kafka.consumer;

import java.lang.System.Logger.Level;

/** The logger that the runtime uses too. */
final class Log {
    private static final System.Logger LOGGER = System.getLogger("dev.tidemark");

    private Log() {}

    static void info(String message) {
        LOGGER.log(Level.INFO, message);
    }

    static void warn(String message) {
        LOGGER.log(Level.WARNING, message);
    }

    static void error(String message, Throwable cause) {
        LOGGER.log(Level.ERROR, message, cause);
    }
}
