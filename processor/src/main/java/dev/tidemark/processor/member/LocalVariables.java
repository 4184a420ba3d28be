package dev.tidemark.processor.member;

import com.palantir.javapoet.NameAllocator;
import java.util.Collection;
import java.util.List;
import java.util.Locale;

/** Names the local variables of one generated method, so that they hide nothing that it needs. */
public final class LocalVariables {
    /** No variable gets one of these names, which it would hide from a qualified class name. */
    static final List<String> PACKAGES = List.of("java", "dev", "com", "org", "io", "net");

    private final NameAllocator names = new NameAllocator();

    /** Takes the parameters, beside {@code event}, and the fields that must not be hidden. */
    public LocalVariables(Collection<String> taken) {
        names.newName("event");
        PACKAGES.forEach(names::newName);
        taken.forEach(names::newName);
    }

    /** Returns a free name like the suggestion. It starts with no capital, which could hide a class. */
    public String newName(String suggestion) {
        boolean plain = !suggestion.isEmpty() && Character.isLowerCase(suggestion.charAt(0));
        return names.newName(plain ? suggestion : suggestion.isEmpty() ? "value" : suggestion.toLowerCase(Locale.ROOT));
    }
}
