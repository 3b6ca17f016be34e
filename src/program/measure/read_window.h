/* One file's alignments around the locus at hand. */
#ifndef ABELRUN_READ_WINDOW_H
#define ABELRUN_READ_WINDOW_H

#include "program/input/reader.h"
#include "program/reads/chain.h"

/* It is freed when its last user lets go, which is always on the main thread. */
struct held_read {
    struct mapped_read read;
    uint64_t number; /* in the file */
    struct interval reach;
    size_t users;
};

typedef struct held_read *held_pointer;
typedef ARRAY(held_pointer) held_list;

void let_go(struct held_read *held);

/* Starts zeroed but for its input and `aligned`, and may not move. */
struct read_window {
    struct input input;
    struct aligned aligned;
    const char *sample; /* of reads that have no other */
    struct reader *reader;
    struct record_stream *stream;
    bool has_ended;
    uint64_t reads, letters; /* so far */
    held_list near;          /* in the order of their reads */
    held_list ahead;         /* in the file's order; they have been read, but reach no locus yet */
};

bool window_open(struct read_window *window, const struct opening *opening,
                 const struct settings *settings);
/* Adds the alignments that come near a place to a list, in the order of their reads, and counts
 * that as a user. Places must come in the file's order, by their starts. */
bool window_gather(struct read_window *window, size_t sequence, struct interval place,
                   held_list *gathered);
/* Reads the rest, which may be damaged, and closes the file. */
void window_finish(struct read_window *window);
void window_release(struct read_window *window);

#endif
