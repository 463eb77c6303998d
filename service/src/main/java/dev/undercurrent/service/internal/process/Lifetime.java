package dev.undercurrent.service.internal.process;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;

/** Lets a command run until Ctrl-C or SIGTERM, and then close what it opened and choose its own exit code. */
public final class Lifetime {
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final CompletableFuture<Integer> EXIT_CODE = new CompletableFuture<>();

    /** Whether the command should go on. It has no answer until a signal says no, or the command fails. */
    private final CompletableFuture<Boolean> goOn = new CompletableFuture<>();

    /** Starts to catch the signals. */
    public Lifetime() {
        Runtime.getRuntime().addShutdownHook(new Thread(this::onSignal, "stop"));
    }

    private void onSignal() {
        goOn.complete(false);
        int code = EXIT_CODE
                .completeOnTimeout(1, PATIENCE.toSeconds(), TimeUnit.SECONDS)
                .join();
        Runtime.getRuntime().halt(code);
    }

    /** Ends the process, whether or not a signal has already begun to. */
    public static void exit(int code) {
        EXIT_CODE.complete(code);
        System.exit(code);
    }

    /** Ends the command from any thread, with an error. */
    public void fail(RuntimeException failure) {
        goOn.completeExceptionally(failure);
    }

    /** Waits that long, and returns whether the command should go on. It throws what it has failed with. */
    public boolean sleep(Duration duration) {
        try {
            return goOn.get(duration.toNanos(), TimeUnit.NANOSECONDS);
        } catch (TimeoutException stillRunning) {
            return true;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        } catch (ExecutionException e) {
            throw e.getCause() instanceof RuntimeException failure ? failure : new IllegalStateException(e);
        }
    }

    public boolean running() {
        return sleep(Duration.ZERO);
    }

    /** Waits for a condition, which it tests after each pause, and returns whether the command should go on. */
    public boolean await(BooleanSupplier condition, Duration pause) {
        while (!condition.getAsBoolean()) {
            if (!sleep(pause)) {
                return false;
            }
        }
        return true;
    }

    /** Waits for the end. */
    public void await() {
        await(() -> false, Duration.ofDays(1));
    }
}
