package dev.tidemark.flink;

import java.util.Properties;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.apache.flink.api.common.JobID;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.Metric;
import org.apache.flink.metrics.MetricConfig;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.metrics.reporter.MetricReporter;
import org.apache.flink.metrics.reporter.MetricReporterFactory;

/** The cluster's metric reporter, which keeps every counter for the tests to read. */
public final class ReportedCounters implements MetricReporterFactory, MetricReporter {
    private record Reported(String job, String identifier, Counter counter) {}

    private static final Queue<Reported> ALL = new ConcurrentLinkedQueue<>();

    public static long sum(JobID job, String name) {
        return ALL.stream()
                .filter(reported -> job.toString().equals(reported.job) && reported.identifier.endsWith("." + name))
                .mapToLong(reported -> reported.counter.getCount())
                .sum();
    }

    @Override
    public MetricReporter createMetricReporter(Properties properties) {
        return this;
    }

    @Override
    public void notifyOfAddedMetric(Metric metric, String name, MetricGroup group) {
        if (metric instanceof Counter counter) {
            ALL.add(new Reported(group.getAllVariables().get("<job_id>"), group.getMetricIdentifier(name), counter));
        }
    }

    @Override
    public void notifyOfRemovedMetric(Metric metric, String name, MetricGroup group) {}

    @Override
    public void open(MetricConfig config) {}

    @Override
    public void close() {}
}
