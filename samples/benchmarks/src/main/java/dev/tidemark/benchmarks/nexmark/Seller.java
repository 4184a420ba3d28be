package dev.tidemark.benchmarks.nexmark;

import dev.tidemark.window.Aggregate;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * What a window has of one person: the name, if the person registered in it, and the reserve of each auction that they
 * opened. Tidemark has no join by windows, so query 8 collects both sides in this.
 */
public record Seller(List<String> names, List<Long> reserves) {
    /** Returns the id of the person who registered, or who opened the auction. */
    static Long id(Event event) {
        return event.person() != null
                ? event.person().id()
                : Objects.requireNonNull(event.auction()).seller();
    }

    record Collect() implements Aggregate<Event, Seller, Seller> {
        @Override
        public Seller create() {
            return new Seller(new ArrayList<>(), new ArrayList<>());
        }

        @Override
        public Seller add(Seller seller, Event event) {
            if (event.person() != null) {
                seller.names.add(event.person().name());
            } else {
                seller.reserves.add(Objects.requireNonNull(event.auction()).reserve());
            }
            return seller;
        }

        @Override
        public Seller merge(Seller first, Seller second) {
            first.names.addAll(second.names);
            first.reserves.addAll(second.reserves);
            return first;
        }

        @Override
        public Seller result(Seller seller) {
            return merge(create(), seller);
        }

        @Override
        public boolean mergesInAnyOrder() {
            return true;
        }
    }
}
