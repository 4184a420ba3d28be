package dev.tidemark.processor.member;

import javax.lang.model.type.TypeMirror;

/** A path while it is being checked, with the type that it leads to. */
public record Reached(MemberPath path, TypeMirror type) {}
