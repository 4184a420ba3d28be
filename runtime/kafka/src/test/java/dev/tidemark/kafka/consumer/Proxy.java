package dev.tidemark.kafka.consumer;

import dev.tidemark.testing.LocalKafka;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** Stands between the clients and a broker on this machine, and delays or swallows the broker's answers. */
final class Proxy implements AutoCloseable {
    private final ServerSocket port;
    private final Queue<Socket> sockets = new ConcurrentLinkedQueue<>();
    volatile long delayMillis;

    /** Whether connections stay open and say nothing, as those to a host that has lost its power. */
    volatile boolean mute;

    Proxy() {
        try {
            port = LocalKafka.openPort();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    String address() {
        return LocalKafka.addressOf(port);
    }

    /** Starts to forward, and returns its own address. */
    String before(String broker) {
        int target = Integer.parseInt(broker.substring(broker.indexOf(':') + 1));
        inBackground(() -> {
            while (!port.isClosed()) {
                Socket client = port.accept();
                sockets.add(client);
                inBackground(() -> serve(client, port.getInetAddress(), target));
            }
        });
        return address();
    }

    private void serve(Socket client, InetAddress host, int target) throws IOException {
        if (mute) {
            return;
        }
        try (Socket broker = new Socket(host, target)) {
            broker.setTcpNoDelay(true);
            client.setTcpNoDelay(true);
            inBackground(() -> {
                try (broker) {
                    client.getInputStream().transferTo(broker.getOutputStream());
                }
            });
            // An answer is its length and that many bytes.
            var answers = new DataInputStream(broker.getInputStream());
            while (true) {
                int length = answers.readInt();
                byte[] answer = ByteBuffer.allocate(4 + length).putInt(length).array();
                answers.readFully(answer, 4, length);
                Rig.pause(delayMillis);
                if (!mute) {
                    client.getOutputStream().write(answer);
                }
            }
        } finally {
            if (!mute) {
                client.close();
            }
        }
    }

    private interface Task {
        void run() throws IOException;
    }

    private static void inBackground(Task task) {
        Thread thread = new Thread(() -> {
            try {
                task.run();
            } catch (IOException e) {
                // One side has closed its connection, which is how each task ends.
            }
        });
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public void close() throws IOException {
        port.close();
        for (Socket socket : sockets) {
            socket.close();
        }
    }
}
