package example

import dev.tidemark.annotations.EventTime
import dev.tidemark.annotations.WatermarkPolicy
import dev.tidemark.pipeline.Job
import dev.tidemark.pipeline.Pipeline
import dev.tidemark.window.Aggregates
import dev.tidemark.window.Windows
import java.time.Duration

@WatermarkPolicy(outOfOrderness = "5s")
data class Click(val page: String, val bytes: Long, @EventTime val at: String)

fun main() {
    val bytesPerPage = Job.over(ClickWatermarks.strategy())
        .keyBy(Click::page)
        .window(Windows.tumbling(Duration.ofMinutes(1)))
        .aggregate(Aggregates.sumLong(Click::bytes))

    Pipeline.builder(bytesPerPage).start(::println).use { pipeline ->
        pipeline.push(Click("/home", 100, "2025-06-01T12:01:02Z"))
        pipeline.push(Click("/home", 200, "2025-06-01T12:00:58Z"))
        pipeline.finish()
    }
}
