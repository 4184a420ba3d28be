package example

import dev.tidemark.annotations.EventTime
import dev.tidemark.annotations.WatermarkPolicy
import dev.tidemark.pipeline.Job
import dev.tidemark.pipeline.Pipeline
import dev.tidemark.watermark.WatermarkStrategy
import dev.tidemark.window.Aggregates
import dev.tidemark.window.Windows
import java.time.Duration
import java.util.concurrent.TimeUnit.SECONDS
import kotlin.time.Instant

@WatermarkPolicy
data class Everywhere(@all:EventTime(unit = SECONDS) val at: Long)

@WatermarkPolicy(punctuatedBy = "isLast")
data class OnGetter(@get:EventTime(unit = SECONDS) val at: Long?, val isLast: Boolean)

@WatermarkPolicy
data class WithInstant(@EventTime(path = "toEpochMilliseconds") val at: Instant)

@JvmInline
value class Seconds(val value: Long)

@WatermarkPolicy
data class WithValueClass(@EventTime(unit = SECONDS) @get:JvmName("getAt") val at: Seconds)

@WatermarkPolicy
internal data class Internal(@EventTime(unit = SECONDS) @get:JvmName("getAt") internal val at: Long)

@WatermarkPolicy
object Lines {
    @JvmStatic
    @EventTime(unit = SECONDS)
    fun time(line: String): String = line.substringBefore(',')
}

@WatermarkPolicy
class Maps {
    companion object {
        @JvmStatic
        @EventTime(unit = SECONDS)
        fun time(event: Map<String, String>): String? = event["at"]
    }
}

data class Line(val article: String, val count: Int)

@WatermarkPolicy
data class Basket(@EventTime val at: Long, val lines: List<Line>, val coupons: Set<String> = setOf())

/** Fails unless each way to declare a time in Kotlin reads 42 seconds, and a snapshot holds data classes. */
fun main() {
    expect42(EverywhereWatermarks.strategy(), Everywhere(42))
    expect42(OnGetterWatermarks.strategy(), OnGetter(42, isLast = true))
    expect42(WithInstantWatermarks.strategy(), WithInstant(Instant.fromEpochSeconds(42)))
    expect42(WithValueClassWatermarks.strategy(), WithValueClass(Seconds(42)))
    expect42(InternalWatermarks.strategy(), Internal(42))
    expect42(LinesWatermarks.strategy(), "42,flush")
    expect42(MapsWatermarks.strategy(), mapOf("at" to "42"))
    expectRestored(Basket(42_000, listOf(Line("tea", 1), Line("milk", 2))))
}

private fun expectRestored(basket: Basket) {
    val minutes = Job.over(BasketWatermarks.strategy()).window(Windows.tumbling(Duration.ofMinutes(1)))
    val builder = Pipeline.builder(minutes.aggregate(Aggregates.toList()))
    val pipeline = builder.start {}
    pipeline.push(basket)
    val restored = builder.restore(pipeline.snapshot(mapOf())).run(listOf()).single().value()
    check(restored == listOf(basket)) { "$basket came back as $restored" }
}

private fun <T : Any> expect42(strategy: WatermarkStrategy<T>, event: T) {
    val time = strategy.createTimestampAssigner().extractTimestamp(event, -1)
    check(time == 42_000L) { "$event has the time $time" }
}
