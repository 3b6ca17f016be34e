/* A named output that appears whole or not at all: a regular file is written beside its place and
 * renamed there. Devices, FIFOs and open descriptors are written directly. */
#ifndef ABELRUN_TARGET_FILE_H
#define ABELRUN_TARGET_FILE_H

#include <stddef.h>

#include "program/support/diagnostics.h"

struct target_file {
    const char *name; /* for messages */
    int descriptor;
    char *temporary, *final; /* NULL if written directly; only `final`, if obsolete */
    char *backup;            /* of the old file, while several are being published */
    struct diagnostics *diagnostics;
};

/* "-" is standard output. Call target_file_release() even if this fails. */
bool target_file_open(struct target_file *file, const char *path, struct diagnostics *diagnostics);
/* Does nothing once anything has failed. */
void target_file_write(struct target_file *file, const void *bytes, size_t count);
bool target_file_close(struct target_file *file);
/* Names a file that is to go when the others are published, if it is there. Release it too. */
bool target_file_obsolete(struct target_file *file, const char *path, const char *suffix,
                          struct diagnostics *diagnostics);
/* After closing: moves all into place, or if that fails, none. */
bool target_files_publish(struct target_file *const *files, size_t count);
/* Removes what was not published. */
void target_file_release(struct target_file *file);

/* Safe to call from a signal handler. */
void remove_temporary_files(void);

#endif
