package dev.tidemark.processor.read;

import dev.tidemark.processor.member.BadMember;
import dev.tidemark.processor.member.Members;
import dev.tidemark.processor.member.Reached;
import dev.tidemark.processor.member.TypeFacts;
import dev.tidemark.processor.model.EventTimeModel;
import dev.tidemark.processor.model.EventTimeModel.OnInvalid;
import dev.tidemark.processor.model.TimeValue;
import dev.tidemark.processor.time.Finding;
import dev.tidemark.processor.time.TimeFormat;
import dev.tidemark.processor.time.TimeType;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.ElementKind;

/** Reads the two places where an event can hold a time: {@code @EventTime} and {@code watermarkFrom}. */
final class TimeReader {
    private static final String WATERMARK_FROM = "watermarkFrom";
    private static final int LONGEST_PATH = 32;

    private final Members members;
    private final Report report;

    TimeReader(Members members, Report report) {
        this.members = members;
        this.report = report;
    }

    Optional<EventTimeModel> eventTime(Attributes time, Optional<TimeValue> watermarkFrom) {
        Reached member;
        try {
            member = members.timeMember(time.element());
        } catch (BadMember e) {
            report.error(time, "", String.valueOf(e.getMessage()));
            return Optional.empty();
        }
        Optional<Reached> reached = time.text("path").isPresent()
                ? follow(time, "path", names -> members.follow(member, names))
                : Optional.of(members.unwrapped(member));
        Optional<TimeType> type = reached.flatMap(value -> typeOf(value, time, "path"));
        if (reached.isEmpty() || type.isEmpty()) {
            return Optional.empty();
        }
        TimeFormat format = Formats.ofEventTime(type.get(), time, watermarkFrom.map(TimeValue::format));
        List<Finding> findings = format.check();
        findings.forEach(finding -> report.add(time, finding));
        watermarkFrom.ifPresent(from -> checkWatermarkFrom(from.format(), findings));
        TimeValue value = new TimeValue(reached.get().path(), format);
        if (watermarkFrom.filter(from -> from.path().equals(value.path())).isPresent()) {
            report.error(
                    report.policy(),
                    WATERMARK_FROM,
                    "watermarkFrom has no effect, because it names the event's own time; remove it");
        }
        OnInvalid onInvalid = time.constant("onInvalid").map(OnInvalid::valueOf).orElse(OnInvalid.FAIL);
        return Optional.of(new EventTimeModel(value, onInvalid, time.element().getKind() == ElementKind.METHOD));
    }

    Optional<TimeValue> watermarkFrom(Optional<Attributes> time) {
        Attributes policy = report.policy();
        if (policy.text(WATERMARK_FROM).isEmpty()) {
            return Optional.empty();
        }
        Optional<Reached> reached = follow(policy, WATERMARK_FROM, members::fromEvent);
        Optional<TimeType> type = reached.flatMap(value -> typeOf(value, policy, WATERMARK_FROM));
        if (reached.isEmpty() || type.isEmpty() || time.isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(new TimeValue(reached.get().path(), Formats.ofWatermarkFrom(type.get(), time.get())));
    }

    private void checkWatermarkFrom(TimeFormat format, List<Finding> alreadySaid) {
        Attributes policy = report.policy();
        String start = policy.shown(WATERMARK_FROM) + " is read with the attributes of @EventTime: ";
        format.check().stream()
                .filter(finding -> !alreadySaid.contains(finding))
                .forEach(finding ->
                        report.add(policy, new Finding(finding.kind(), WATERMARK_FROM, -1, start + finding.message())));
    }

    private interface Resolver {
        Reached resolve(List<String> names) throws BadMember;
    }

    private Optional<Reached> follow(Attributes at, String attribute, Resolver resolver) {
        List<String> names = Stream.of(at.text(attribute).orElse("").split("\\.", -1))
                .map(name -> name.strip().replaceFirst("\\(\\)$", ""))
                .toList();
        if (names.size() > LONGEST_PATH || !names.stream().allMatch(SourceVersion::isIdentifier)) {
            report.error(
                    at,
                    attribute,
                    at.shown(attribute) + " is not a path; write up to " + LONGEST_PATH
                            + " member names with dots between them, as in \"meta.createdAt\"");
            return Optional.empty();
        }
        try {
            return Optional.of(members.unwrapped(resolver.resolve(names)));
        } catch (BadMember e) {
            report.error(at, attribute, at.shown(attribute) + ": " + e.getMessage());
            return Optional.empty();
        }
    }

    private Optional<TimeType> typeOf(Reached value, Attributes at, String attribute) {
        Optional<TimeType> type = TypeFacts.names(value.type()).stream()
                .flatMap(name -> TimeType.named(name).stream())
                .findFirst();
        if (type.isEmpty()) {
            boolean written = at.text(attribute).isPresent();
            boolean hasMembers =
                    TypeFacts.names(value.type()).stream().limit(1).anyMatch(name -> !name.startsWith("java."))
                            && !value.type().getKind().isPrimitive();
            report.error(
                    at,
                    attribute,
                    (written ? at.shown(attribute) + ": " : "") + TypeFacts.shown(value.type())
                            + " is not a supported type of time; "
                            + (hasMembers ? (written ? "go on to" : "set path to") + " the time inside it, or " : "")
                            + "use " + TimeType.supported());
        }
        return type;
    }
}
