package dev.tidemark.join;

import dev.tidemark.pipeline.Job;
import dev.tidemark.watermark.WatermarkStrategy;

/** Two kinds of event, whose times are seconds and ascend. */
final class Shop {
    record Order(String id, long second) {}

    /** A plain class, which a snapshot may build only if the job's types lead to it. */
    static final class Payment {
        final String orderId;
        final long second;

        Payment(String orderId, long second) {
            this.orderId = orderId;
            this.second = second;
        }

        @Override
        public String toString() {
            return orderId + "@" + second;
        }
    }

    static final WatermarkStrategy<Order> ORDER_TIME = WatermarkStrategy.of(order -> order.second * 1000);
    static final WatermarkStrategy<Payment> PAYMENT_TIME = WatermarkStrategy.of(payment -> payment.second * 1000);

    static final Job.Keyed<Order, String> ORDERS = Job.over(ORDER_TIME).keyBy(Order::id);
    static final Job.Keyed<Payment, String> PAYMENTS = Job.over(PAYMENT_TIME).keyBy(payment -> payment.orderId);

    private Shop() {}

    static Either<Order, Payment> order(String id, long second) {
        return Either.left(new Order(id, second));
    }

    static Either<Order, Payment> payment(String id, long second) {
        return Either.right(new Payment(id, second));
    }

    static String show(Joined<Order, Payment> pair) {
        return (pair.left() == null ? "none" : pair.left().id + "@" + pair.left().second) + " " + pair.right();
    }
}
