/* A named output that appears whole or not at all: a regular file is written beside its place and
 * renamed there. Devices, FIFOs and open descriptors are written directly. */
#ifndef ABELRUN_TARGET_FILE_H
#define ABELRUN_TARGET_FILE_H

#include <stddef.h>

#include "program/support/diagnostics.h"

struct target_file {
    const char *name; /* for messages */
    int descriptor;
    char *temporary, *final; /* NULL if written directly */
    struct diagnostics *diagnostics;
};

/* "-" is standard output. Call target_file_release() even if this fails. */
bool target_file_open(struct target_file *file, const char *path, struct diagnostics *diagnostics);
/* Does nothing once anything has failed. */
void target_file_write(struct target_file *file, const void *bytes, size_t count);
bool target_file_close(struct target_file *file);
/* After closing. */
bool target_file_publish(struct target_file *file);
/* Removes what was not published. */
void target_file_release(struct target_file *file);

/* Safe to call from a signal handler. */
void remove_temporary_files(void);

#endif
