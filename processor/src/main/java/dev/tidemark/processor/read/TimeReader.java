package dev.tidemark.processor.read;

import dev.tidemark.processor.member.BadMember;
import dev.tidemark.processor.member.MemberPath;
import dev.tidemark.processor.member.Members;
import dev.tidemark.processor.member.Reached;
import dev.tidemark.processor.model.EventTimeModel;
import dev.tidemark.processor.model.EventTimeModel.OnInvalid;
import dev.tidemark.processor.model.TimeValue;
import dev.tidemark.processor.time.Finding;
import dev.tidemark.processor.time.TimeFormat;
import dev.tidemark.processor.time.TimeType;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.lang.model.element.ElementKind;

/** Reads the two places where an event can hold a time: {@code @EventTime} and {@code watermarkFrom}. */
final class TimeReader {
    private static final String WATERMARK_FROM = "watermarkFrom";

    private final Members members;
    private final Report report;

    TimeReader(Members members, Report report) {
        this.members = members;
        this.report = report;
    }

    /** Each is empty if it is missing or has a mistake. */
    record Times(Optional<EventTimeModel> event, Optional<TimeValue> watermarkFrom) {}

    private record Found(MemberPath path, TimeType type) {}

    Times read(Optional<Attributes> annotated) {
        Attributes policy = report.policy();
        Optional<Found> from = policy.text(WATERMARK_FROM).isEmpty()
                ? Optional.empty()
                : follow(policy, WATERMARK_FROM, members::fromEvent)
                        .flatMap(value -> typed(value, policy, WATERMARK_FROM));
        if (annotated.isEmpty()) {
            return new Times(Optional.empty(), Optional.empty());
        }
        Attributes time = annotated.get();
        Optional<Found> own = find(time);
        Formats formats = new Formats(
                time,
                Stream.concat(own.stream(), from.stream()).map(Found::type).toList());
        Optional<TimeValue> watermarkFrom =
                from.map(found -> new TimeValue(found.path(), formats.ofWatermarkFrom(found.type())));
        return new Times(
                own.map(found -> new TimeValue(
                                found.path(), formats.ofEventTime(found.type(), watermarkFrom.map(TimeValue::format))))
                        .map(value -> checked(time, value, watermarkFrom)),
                watermarkFrom);
    }

    private Optional<Found> find(Attributes time) {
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
        return reached.flatMap(value -> typed(value, time, "path"));
    }

    private EventTimeModel checked(Attributes time, TimeValue value, Optional<TimeValue> watermarkFrom) {
        List<Finding> findings = value.format().check();
        findings.forEach(finding -> report.add(time, finding));
        watermarkFrom.ifPresent(from -> checkWatermarkFrom(from.format(), findings));
        if (watermarkFrom.filter(from -> from.path().equals(value.path())).isPresent()) {
            report.error(
                    report.policy(),
                    WATERMARK_FROM,
                    "watermarkFrom has no effect, because it names the event's own time; remove it");
        }
        OnInvalid onInvalid = time.constant("onInvalid").map(OnInvalid::valueOf).orElse(OnInvalid.FAIL);
        return new EventTimeModel(value, onInvalid, time.element().getKind() == ElementKind.METHOD);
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
        try {
            return Optional.of(members.unwrapped(
                    resolver.resolve(Members.namesIn(at.text(attribute).orElse("")))));
        } catch (BadMember e) {
            report.error(at, attribute, at.shown(attribute) + ": " + e.getMessage());
            return Optional.empty();
        }
    }

    private Optional<Found> typed(Reached value, Attributes at, String attribute) {
        Optional<TimeType> type = TimeTypes.of(value.type());
        if (type.isEmpty()) {
            Optional<String> path = at.text(attribute);
            report.error(
                    at,
                    attribute,
                    (path.isPresent() ? at.shown(attribute) + ": " : "")
                            + TimeTypes.unsupported(value.type(), attribute, path));
        }
        return type.map(found -> new Found(value.path(), found));
    }
}
