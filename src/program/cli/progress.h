/* How far a long job has come. */
#ifndef ABELRUN_PROGRESS_H
#define ABELRUN_PROGRESS_H

#include <stdbool.h>
#include <stdint.h>

struct progress {
    uint64_t total_bytes; /* of all the files; 0 if unknown */
    bool was_asked_for;
    double started, next_update;
};

void progress_start(struct progress *progress, uint64_t total_bytes, bool was_asked_for);
/* Cheap unless an update is due. */
void progress_update(struct progress *progress, uint64_t bytes, const char *name, uint64_t letters);
void progress_finish(const struct progress *progress, uint64_t letters);

#endif
