package dev.tidemark.processor.model;

import dev.tidemark.processor.member.MemberPath;
import dev.tidemark.processor.time.TimeFormat;

/** Where a time lies in an event, and how it is written. */
public record TimeValue(MemberPath path, TimeFormat format) {}
