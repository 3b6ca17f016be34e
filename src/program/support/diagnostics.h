/* Errors and warnings on their way to the user. Only the first error is kept, since later ones are
 * its consequences; so code may carry on after one and test `failed` when convenient. For the main
 * thread only. */
#ifndef ABELRUN_DIAGNOSTICS_H
#define ABELRUN_DIAGNOSTICS_H

#include <stdbool.h>
#include <stdint.h>

#define MESSAGE_SIZE 5120

/* Where in the input something happened. Parts that are 0 or NULL are left out. */
struct place {
    const char *file;
    uint64_t line;
    uint64_t record; /* counted from 1 in the file */
    const char *name;
};

enum fault {
    FAULT_SYSTEM, /* memory, or a file that cannot be opened or written */
    FAULT_INPUT,  /* something at a place in the input */
    FAULT_USAGE   /* the command line */
};

struct diagnostics {
    bool failed;
    enum fault fault;
    char message[MESSAGE_SIZE];
    void (*warn)(const char *message); /* may be NULL */
};

/* Messages are escaped here, so arguments may be raw input. `place` may be NULL. The failures all
 * return false. */
bool fail_at(struct diagnostics *diagnostics, const struct place *place, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
bool fail_usage(struct diagnostics *diagnostics, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
/* "path: cannot action: " and the text of errno. */
bool fail_system(struct diagnostics *diagnostics, const char *path, const char *action);
void warn_at(struct diagnostics *diagnostics, const struct place *place, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Fails the run if an allocation failed, and passes its success on. */
static inline bool require_memory(struct diagnostics *diagnostics, bool succeeded)
{
    if (!succeeded)
        fail_at(diagnostics, (const struct place *)0, "out of memory");
    return succeeded;
}

#endif
