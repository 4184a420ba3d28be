import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.model.AccessModifier;
import japicmp.model.JApiBehavior;
import japicmp.model.JApiChangeStatus;
import japicmp.model.JApiClass;
import japicmp.model.JApiCompatibility;
import japicmp.model.JApiMethod;
import java.io.File;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Compares two lists of jars with japicmp, and fails on what would break a program, compiled or in source. It adds what
 * japicmp does not weigh: who can implement a sealed type, the defaults of annotations, and a module's exports.
 */
public final class CompareApi {
    /** These break only a type that implements the changed one. */
    private static final Set<String> FOR_IMPLEMENTERS = Set.of(
            "METHOD_ADDED_TO_INTERFACE",
            "METHOD_ABSTRACT_ADDED_TO_CLASS",
            "METHOD_ABSTRACT_ADDED_IN_SUPERCLASS",
            "METHOD_ABSTRACT_ADDED_IN_IMPLEMENTED_INTERFACE");

    private final Set<String> breaks = new TreeSet<>();

    public static void main(String[] args) throws Exception {
        List<String> oldJars = List.of(args[0].split(File.pathSeparator));
        List<String> newJars = List.of(args[1].split(File.pathSeparator));
        JarArchiveComparatorOptions options = new JarArchiveComparatorOptions();
        options.setAccessModifier(AccessModifier.PROTECTED);
        ClassLoader before = loader(oldJars);
        ClassLoader now = loader(newJars);

        CompareApi comparison = new CompareApi();
        int types = 0;
        for (JApiClass type : new JarArchiveComparator(options).compare(archives(oldJars), archives(newJars))) {
            String name = type.getFullyQualifiedName();
            if (type.getOldClass().isPresent() && !name.equals("module-info") && !name.contains(".internal.")) {
                Class<?> released = Class.forName(name, false, before);
                if (isVisible(released)) {
                    types++;
                    comparison.compare(type, released, now);
                }
            }
        }
        for (int i = 0; i < oldJars.size(); i++) {
            comparison.compare(module(oldJars.get(i)), module(newJars.get(i)));
        }
        comparison.breaks.forEach(System.err::println);
        System.out.println("  " + types + " types, " + comparison.breaks.size() + " breaks");
        System.exit(types > 0 && comparison.breaks.isEmpty() ? 0 : 1);
    }

    private void compare(JApiClass type, Class<?> released, ClassLoader now) throws ClassNotFoundException {
        String name = released.getName();
        boolean open = canBeImplemented(released);
        note(name, type, open);
        if (type.getNewClass().isEmpty()) {
            return;
        }
        note(name + " extends", type.getSuperclass(), open);
        type.getInterfaces().forEach(each -> note(name + " implements " + each.getFullyQualifiedName(), each, open));
        type.getFields().forEach(field -> note(name + "." + field.getName(), field, open));
        List<JApiBehavior> behaviors = new ArrayList<>(type.getConstructors());
        behaviors.addAll(type.getMethods());
        for (JApiBehavior behavior : behaviors) {
            List<String> parameters =
                    behavior.getParameters().stream().map(each -> each.getType()).toList();
            String signature = name + "." + behavior.getName() + "(" + String.join(", ", parameters) + ")";
            note(signature, behavior, open);
            behavior.getParameters().forEach(parameter -> note(signature, parameter, open));
            if (behavior instanceof JApiMethod method && method.getChangeStatus() != JApiChangeStatus.NEW) {
                note(signature, method.getReturnType(), open);
            }
        }

        Class<?> current = Class.forName(name, false, now);
        if (open && current.isSealed() && !released.isSealed()) {
            breaks.add(name + ": is now sealed (binary, source)");
        }
        if (released.isAnnotation()) {
            List<String> wereRequired = required(released).toList();
            required(current)
                    .filter(element -> !wereRequired.contains(element))
                    .forEach(element -> breaks.add(name + "." + element + ": has no default (source)"));
        }
    }

    private void compare(ModuleDescriptor released, ModuleDescriptor current) {
        if (!released.name().equals(current.name())) {
            breaks.add("module " + released.name() + ": is now named " + current.name());
        }
        for (ModuleDescriptor.Exports exported : released.exports()) {
            if (!current.isAutomatic() && !current.exports().contains(exported)) {
                breaks.add("module " + released.name() + ": no longer exports " + exported);
            }
        }
    }

    private void note(String where, JApiCompatibility element, boolean open) {
        for (var change : element.getCompatibilityChanges()) {
            boolean harmless = !open && FOR_IMPLEMENTERS.contains(change.getType().name());
            if (!harmless && !(change.isBinaryCompatible() && change.isSourceCompatible())) {
                String kind = change.isBinaryCompatible() ? "source" : change.isSourceCompatible() ? "binary" : "binary, source";
                breaks.add(where + ": " + change.getType() + " (" + kind + ")");
            }
        }
    }

    private static boolean isVisible(Class<?> type) {
        return type == null
                || ((type.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0
                        && isVisible(type.getEnclosingClass()));
    }

    private static boolean canBeImplemented(Class<?> type) {
        if (type.isSealed()) {
            return Arrays.stream(type.getPermittedSubclasses()).anyMatch(CompareApi::canBeImplemented);
        }
        return isVisible(type) && !type.isAnnotation() && !Modifier.isFinal(type.getModifiers());
    }

    private static Stream<String> required(Class<?> annotation) {
        return Arrays.stream(annotation.getDeclaredMethods())
                .filter(element -> element.getDefaultValue() == null)
                .map(Method::getName);
    }

    private static ModuleDescriptor module(String jar) {
        return ModuleFinder.of(Path.of(jar)).findAll().iterator().next().descriptor();
    }

    private static List<JApiCmpArchive> archives(List<String> jars) {
        return jars.stream().map(jar -> new JApiCmpArchive(new File(jar), "")).toList();
    }

    private static ClassLoader loader(List<String> jars) throws Exception {
        List<URL> urls = new ArrayList<>();
        for (String jar : jars) {
            urls.add(Path.of(jar).toUri().toURL());
        }
        return new URLClassLoader(urls.toArray(URL[]::new));
    }
}
