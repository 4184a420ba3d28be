package dev.tidemark.processor.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.testing.Page;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** No link in a Markdown file is dead, and a reader can reach every page of the manual. */
class LinksTest {
    private static final Pattern LINK = Pattern.compile("(?m)(?:]\\(|(?:src|href)=\"|^\\[[^]]+]: +)([^\\s)\"]+)");
    private static final Pattern HEADING = Pattern.compile("(?m)^#+ +(.*)$");
    private static final Pattern PATH_OF_A_PAGE = Pattern.compile("\\b(docs/[\\w/-]+\\.md)");

    private final List<Page> pages = Page.all();
    private final Page index = Page.named("docs/README.md");

    @Test
    void everyLinkLeadsToAFileAndItsHeading() {
        assertThat(pages.stream().flatMap(page -> deadLinks(page).stream().map(link -> page + " -> " + link)))
                .isEmpty();
    }

    @Test
    void aMissingFileOrHeadingIsFound() {
        Page page = new Page("docs/new.md", """
                # The `top` events, again
                [a](README.md) [b](gone.md) [c](README.md#guide) [d](README.md#gone) [e](https://example.org/gone)
                [f](#the-top-events-again) [g](#gone) <img src="gone.png"> `[h](code.md)`
                """);

        assertThat(deadLinks(page)).containsExactly("gone.md", "README.md#gone", "#gone", "gone.png");
    }

    @Test
    void theIndexListsEveryPage() {
        assertThat(pages.stream().map(Page::name).filter(name -> name.startsWith("docs/")))
                .filteredOn(name -> !name.equals(index.name()))
                .isSubsetOf(links(index).stream().map(link -> "docs/" + link).toList());
    }

    @Test
    void theGuideHasAtMostTenPagesAndEachLinksToTheNext() {
        List<String> guide = links(index).stream()
                .filter(link -> link.matches("guide/[^#]+"))
                .distinct()
                .toList();

        assertThat(guide).hasSizeBetween(2, 10);
        for (int i = 1; i < guide.size(); i++) {
            assertThat(links(Page.named("docs/" + guide.get(i - 1))))
                    .as("the links of %s", guide.get(i - 1))
                    .contains(guide.get(i).substring("guide/".length()));
        }
    }

    @Test
    void thePagesThatCodeAndScriptsNameExist() throws IOException {
        List<String> named = new ArrayList<>();
        for (String file : Page.fileNames()
                .filter(name -> name.matches(".*/src/main/.*\\.java|\\.ci/[^/]+"))
                .toList()) {
            named.addAll(matches(PATH_OF_A_PAGE, Files.readString(Page.ROOT.resolve(file))));
        }

        assertThat(named).isNotEmpty().isSubsetOf(pages.stream().map(Page::name).toList());
    }

    private static List<String> deadLinks(Page page) {
        return links(page).stream().filter(link -> !leadsSomewhere(page, link)).toList();
    }

    private static boolean leadsSomewhere(Page page, String link) {
        String[] parts = link.split("#", 2);
        if (parts[0].isEmpty()) {
            return anchors(page).contains(parts[1]);
        }
        Path file = Page.ROOT.resolve(page.name()).resolveSibling(parts[0]).normalize();
        return file.startsWith(Page.ROOT)
                && Files.exists(file)
                && (parts.length == 1 || anchors(Page.named(file.toString())).contains(parts[1]));
    }

    private static List<String> links(Page page) {
        return matches(LINK, page.prose().replaceAll("`[^`\n]*`", "")).stream()
                .filter(link -> !link.matches("https?:.*"))
                .toList();
    }

    /** A heading's anchor is its words in lower case, joined by hyphens. One that repeats gets a number. */
    private static Set<String> anchors(Page page) {
        Set<String> anchors = new HashSet<>();
        for (String heading : matches(HEADING, page.prose())) {
            String words = heading.toLowerCase(Locale.ROOT)
                    .replaceAll("[^\\p{L}\\p{N} _-]", "")
                    .replace(' ', '-');
            String anchor = words;
            for (int repeat = 1; !anchors.add(anchor); repeat++) {
                anchor = words + "-" + repeat;
            }
        }
        return anchors;
    }

    private static List<String> matches(Pattern pattern, String text) {
        return pattern.matcher(text).results().map(match -> match.group(1)).toList();
    }
}
