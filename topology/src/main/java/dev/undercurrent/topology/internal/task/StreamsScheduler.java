package dev.undercurrent.topology.internal.task;

import dev.undercurrent.engine.internal.stage.Scheduler;
import dev.undercurrent.topology.internal.pacing.StreamThreadState;
import java.time.Duration;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessingContext;

/** Runs the timers of one task as punctuations, within the time that its thread has for them.  */
record StreamsScheduler(ProcessingContext context, StreamThreadState thread) implements Scheduler {
    @Override
    public long now() {
        return context.currentSystemTimeMs();
    }

    @Override
    public Scheduler.Timer every(String name, Duration period, Work work) {
        String timer = context.taskId() + " " + name;
        return context.schedule(
                period,
                PunctuationType.WALL_CLOCK_TIME,
                now -> thread.timers().run(timer, hasTime -> work.run(now, hasTime)))::cancel;
    }

    @Override
    public void commitSoon() {
        thread.pace().working(context);
    }
}
