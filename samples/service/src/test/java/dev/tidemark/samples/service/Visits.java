package dev.tidemark.samples.service;

import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Windows;
import java.time.Duration;
import java.time.Instant;
import tools.jackson.databind.json.JsonMapper;

public class Visits {
    public static void main(String[] args) {
        var perMinute = Job.over(VisitWatermarks.strategy())
                .keyBy(Visit::page)
                .window(Windows.tumbling(Duration.ofMinutes(1)))
                .aggregate(Aggregates.count());

        try (var pipeline = Pipeline.builder(perMinute).startLive(result -> System.out.println("closed: " + result))) {
            pipeline.push(new Visit("/home", Instant.parse("2025-06-01T12:00:10Z")));
            pipeline.push(new Visit("/home", Instant.parse("2025-06-01T12:00:20Z")));

            System.out.println(new JsonMapper().writeValueAsString(pipeline.peek(perMinute, "/home")));
            pipeline.finish();
        }
    }
}
