package dev.tidemark.processor.member;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The way from an event to a value inside it. */
public record MemberPath(List<Step> steps) {
    /** Copies the steps. */
    public MemberPath {
        steps = List.copyOf(steps);
    }

    /** Returns this path, one step further. */
    public MemberPath then(Step step) {
        return new MemberPath(Stream.concat(steps.stream(), Stream.of(step)).toList());
    }

    /** Returns the last step. */
    public Step last() {
        return steps.get(steps.size() - 1);
    }

    /** Returns the path to the value that {@link #last} is read from. */
    public MemberPath parent() {
        return new MemberPath(steps.subList(0, steps.size() - 1));
    }

    /** Returns this path for code that copes with a null at its end. */
    public MemberPath allowingNull() {
        return last().absence() == Step.Absence.NULL ? parent().then(last().withAbsence(Step.Absence.NEVER)) : this;
    }

    /** Returns how Java reads each step, which is the same for all spellings of one path. */
    public List<Step.Access> accesses() {
        return steps.stream().map(Step::access).toList();
    }

    /** Returns the path as a user writes it, such as {@code meta.createdAt}. */
    public String dotted() {
        return steps.stream().map(Step::name).filter(name -> !name.isEmpty()).collect(Collectors.joining("."));
    }
}
