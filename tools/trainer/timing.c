/* The verbs that move the clock: `wait`, `pause` and `resume`. */
#include "base/duration.h"
#include "tools/trainer/console.h"
#include "tools/trainer/loop.h"
#include "tools/trainer/verbs.h"

/* No one else is served during a wait, so only the instructor may make a long one. */
#define LONGEST_REMOTE_WAIT (10 * MINUTE)
/* A wait looks for Ctrl-C after each step of this much simulated time. */
#define WAIT_STEP HOUR
#define LIVE_WAIT_STEP ((Msec)100)

/* Real telephones cannot skip time, so in a live run it really has to pass. Returns how much has.
 */
static Msec take_step(Console *console, Msec left)
{
    if (!console->is_live) {
        const Msec step = MIN(WAIT_STEP, left);
        console_advance(console, step);
        return step;
    }
    const Msec began = console_now(console);
    loop_run_for(MIN(LIVE_WAIT_STEP, left));
    pacer_catch_up(console->pacer);
    return console_now(console) - began;
}

/* Returns how far the clock was moved, which is less than `duration` after Ctrl-C. */
static Msec advance_until_interrupted(Seat *seat, Msec duration)
{
    Msec waited = 0;
    seat->interrupted = false;
    while (waited < duration) {
        waited += take_step(seat->console, duration - waited);
        if (seat_is_interrupted(seat))
            break;
    }
    return waited;
}

static void run_wait(Seat *seat, char **words)
{
    Console *console = seat->console;
    GError *error = NULL;
    Msec duration = 0;
    if (!duration_parse(words[0], &duration, &error)) {
        seat_refuse_error(seat, &error);
        return;
    }
    const Msec longest = seat_is_instructor(seat) ? TRANSCRIPT_LONGEST_WAIT : LONGEST_REMOTE_WAIT;
    if (duration > longest) {
        seat_refuse(seat, "the longest wait from this terminal is %s",
                    duration_label(longest).text);
        return;
    }
    if (console->pacer && !seat_is_instructor(seat)) {
        /* A script would allow this wait, so the transcript must not ask for it. */
        transcript_replace_command(&console->transcript,
                                   label_printf("# @%u may not wait", seat->number).text);
        seat_refuse(seat, "the clock is running by itself, and only the instructor may move it on");
        return;
    }
    const Msec waited = advance_until_interrupted(seat, duration);
    if (waited < duration) {
        transcript_replace_command(&console->transcript,
                                   label_printf("wait %s", duration_label(waited).text).text);
        seat_say(seat, "Stopped after %s.", duration_label(waited).text);
    }
}

static void run_pause(Seat *seat, char **words)
{
    (void)words;
    console_set_paused(seat->console, true);
    seat_say(seat, "The clock is stopped. wait still moves it, and resume starts it again.");
}

static void run_resume(Seat *seat, char **words)
{
    (void)words;
    console_set_paused(seat->console, false);
    if (seat->console->pacer)
        seat_say(seat, "The clock is running.");
    else
        seat_say(seat, "Here time moves only on wait.");
}

const Verb timing_verbs[] = {
    {"wait", "DURATION", "let that much time pass", .least_words = 1, .most_words = 1,
     .run = run_wait},
    {"pause", "", "stop the clock", .instructor_only = true, .not_live = true, .run = run_pause},
    {"resume", "", "start the clock again", .instructor_only = true, .not_live = true,
     .run = run_resume},
    {0},
};
