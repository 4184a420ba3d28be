package dev.tidemark.processor.acceptance;

/** What {@link FlightsTest} needs of its record, which is compiled only when the test runs. */
public interface Flight {
    String origin();

    long distance();
}
