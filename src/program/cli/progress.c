#include "program/cli/progress.h"

#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "program/cli/messages.h"
#include "program/support/text.h"

#define QUIET_SECONDS 1.0 /* a shorter job needs no progress */
#define TERMINAL_SECONDS 0.25
#define LOG_SECONDS 5.0

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

void progress_start(struct progress *progress, uint64_t total_bytes, bool was_asked_for)
{
    double started = now();
    *progress = (struct progress){total_bytes, was_asked_for, started,
                                  started + (was_asked_for ? 0 : QUIET_SECONDS)};
}

void progress_update(struct progress *progress, uint64_t bytes, const char *name, uint64_t letters)
{
    double time = now(), seconds = time - progress->started;
    if (time <= progress->next_update)
        return;
    progress->next_update =
        time + (takes_escape_codes(STDERR_FILENO) ? TERMINAL_SECONDS : LOG_SECONDS);

    char status[256], short_name[40], share[16] = "", left[48] = "";
    escape(short_name, sizeof short_name, name, strlen(name));
    if (bytes > 0 && bytes <= progress->total_bytes) {
        double done = (double)bytes / (double)progress->total_bytes;
        unsigned long remaining = (unsigned long)(seconds * (1 - done) / done + 0.5);
        (void)snprintf(share, sizeof share, "%d%%  ", (int)(100 * done));
        (void)snprintf(left, sizeof left, "  %lu:%02lu left", remaining / 60, remaining % 60);
    }
    double megabases = (double)letters / 1e6;
    (void)snprintf(status, sizeof status, "%s%s  %.1f Mb  %.0f Mb/s%s", share, short_name,
                   megabases, megabases / seconds, left);
    print_status(status);
}

void progress_finish(const struct progress *progress, uint64_t letters)
{
    clear_status();
    if (progress->was_asked_for)
        (void)fprintf(stderr, "abelrun: 100%%  %s bases in %.1f s\n", with_commas(letters).text,
                      now() - progress->started);
}
