package dev.tidemark.processor.read;

import dev.tidemark.processor.duration.BadDuration;
import dev.tidemark.processor.duration.Span;
import dev.tidemark.processor.expression.Conditions;
import dev.tidemark.processor.member.Members;
import dev.tidemark.processor.model.Policy;
import dev.tidemark.processor.model.TimeValue;
import dev.tidemark.processor.time.Placeholders;
import java.util.Optional;

/** Reads the attributes of {@code @WatermarkPolicy}, and checks that each has an effect beside the others. */
final class PolicyReader {
    private final Report report;
    private final Attributes policy;

    PolicyReader(Report report) {
        this.report = report;
        this.policy = report.policy();
    }

    Policy read(Members members, Optional<TimeValue> watermarkFrom) {
        boolean ascending = !has("outOfOrderness") && !has("punctuatedBy") && !has("timeLag");
        Policy read = new Policy(
                ascending ? Optional.of(new Span(0)) : duration("outOfOrderness"),
                policy.text("punctuatedBy").flatMap(source -> marker(source, members, watermarkFrom)),
                duration("timeLag"),
                silence("idleAfter"),
                silence("advanceAfter"),
                duration("maxFuture"),
                policy.isTrue("emitOnEveryEvent"));
        checkEffects(ascending || has("outOfOrderness"));
        return read;
    }

    private Optional<Policy.Marker> marker(String source, Members members, Optional<TimeValue> watermarkFrom) {
        String shown = policy.shown("punctuatedBy");
        return Conditions.read(source, members, mistake -> report.error(policy, "punctuatedBy", shown + ": " + mistake))
                .map(condition -> new Policy.Marker(source, condition, watermarkFrom));
    }

    private void checkEffects(boolean bounded) {
        if (has("watermarkFrom") && !has("punctuatedBy")) {
            noEffect("watermarkFrom", "no event is a marker", "add punctuatedBy");
        }
        if (policy.isTrue("emitOnEveryEvent") && !bounded) {
            String cause = has("punctuatedBy")
                    ? "a marker's watermark is always emitted at once"
                    : "only the clock moves the watermark";
            noEffect("emitOnEveryEvent", cause, "add outOfOrderness");
        }
        if (!bounded && !has("punctuatedBy")) {
            if (has("advanceAfter")) {
                noEffect("advanceAfter", "timeLag already moves the watermark during silence", "add outOfOrderness");
            }
            if (has("maxFuture")) {
                noEffect("maxFuture", "with timeLag alone no event moves the watermark", "add outOfOrderness");
            }
        }
    }

    private void noEffect(String attribute, String cause, String fix) {
        report.error(policy, attribute, attribute + " has no effect, because " + cause + "; remove it, or " + fix);
    }

    private Optional<Span> silence(String attribute) {
        Optional<Span> span = duration(attribute);
        if (span.isPresent() && span.get().millis() == 0) {
            report.error(
                    policy,
                    attribute,
                    policy.shown(attribute)
                            + " would treat every pause as silence; write a duration above zero, or remove it");
        }
        return span;
    }

    private Optional<Span> duration(String attribute) {
        Optional<String> text = policy.text(attribute);
        if (text.filter(Placeholders::isIn).isPresent()) {
            String fix = switch (attribute) {
                case "outOfOrderness" ->
                    "write a default such as \"5s\", and call strategy().withOutOfOrderness(duration) with the setting";
                case "idleAfter" -> "remove it, and call strategy().withIdleness(duration) with the setting";
                default -> "write the duration, or the name of a String constant without quotes";
            };
            report.error(policy, attribute, policy.shown(attribute) + " " + Placeholders.CAUSE + "; " + fix);
            return Optional.empty();
        }
        try {
            return text.isPresent() ? Optional.of(Span.parse(text.get())) : Optional.empty();
        } catch (BadDuration e) {
            report.error(policy, attribute, policy.shown(attribute) + " " + e.getMessage());
            return Optional.empty();
        }
    }

    private boolean has(String attribute) {
        return policy.text(attribute).isPresent();
    }
}
