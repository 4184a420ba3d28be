package dev.tidemark.flink.internal.platform;

import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The one logger of the adapter, under the name that the manual gives. */
public final class FlinkLog {
    public static final Logger LOG = LoggerFactory.getLogger("dev.tidemark.flink.TidemarkFlink");

    private FlinkLog() {}
}
