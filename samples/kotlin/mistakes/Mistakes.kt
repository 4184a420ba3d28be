// .ci/kotlin compiles this alone. Each "//!" gives a text that one of the messages must have.
package example

import dev.tidemark.annotations.EventTime
import dev.tidemark.annotations.WatermarkPolicy

//! KotlinInstant.at: kotlin.time.Instant is not a supported type of time; write path = "toEpochMilliseconds"
@WatermarkPolicy
data class KotlinInstant(@EventTime val at: kotlin.time.Instant)

@JvmInline
value class Millis(val value: Long)

//! OfValueClass.at: the property at has no getter that Java can call; if it is internal or of a value class, add @get:JvmName("getAt")
@WatermarkPolicy
data class OfValueClass(@EventTime val at: Millis)

//! Internal.at: the property at has no getter that Java can call
@WatermarkPolicy
data class Internal(@EventTime internal val at: Long)

//! GetterOfValueClass: no member has @EventTime
@WatermarkPolicy
data class GetterOfValueClass(@get:EventTime val at: Millis)

//! warning: Abbreviated.at: pattern
@WatermarkPolicy
data class Abbreviated(@EventTime(pattern = ["yyyy-MM-dd HH:mm z"]) val at: String)

//! NotStatic: no member has @EventTime
@WatermarkPolicy
class NotStatic {
    companion object {
        @EventTime
        fun time(line: String): String = line
    }
}
