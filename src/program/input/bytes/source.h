/* Bytes from a file, through a stack of layers: the file, decompression, then text decoding. */
#ifndef ABELRUN_SOURCE_H
#define ABELRUN_SOURCE_H

#include <stddef.h>

#include "program/support/diagnostics.h"

struct hts_tpool;

/* What the layers of one input share. */
struct input {
    struct diagnostics *diagnostics;
    struct place place;              /* kept current by the reader, for every layer's errors */
    uint64_t offset;                 /* how much of the file itself has been read */
    struct hts_tpool *pool;          /* may be NULL */
    void (*on_pause)(void *context); /* called now and then while reading a pipe; may be NULL */
    void *context;
    bool checks_names_itself; /* so a name that comes twice gets no warning */
};

struct source {
    /* Returns as soon as it has anything. 0 is the end, or a failure in the diagnostics. */
    size_t (*read)(struct source *source, uint8_t *bytes, size_t size);
    void (*release)(struct source *source); /* what the layer holds beyond its own struct */
    struct source *below;
    struct input *input;
    uint8_t peeked[16];
    size_t peeked_count;
    bool ended;
};

/* Opens a path, or standard input for "-", as decompressed UTF-8 without a byte-order mark, and
 * resets the input's place. NULL on failure. */
struct source *source_open(const char *path, struct input *input);
size_t source_read(struct source *source, uint8_t *bytes, size_t size);
void source_close(struct source *source);

/* For the layers. Each constructor takes over `below`, and closes it if it fails. */

/* Fills `peeked` with so many of the next bytes, or all that are left. */
void source_peek(struct source *source, size_t count);
void source_drop_peeked(struct source *source, size_t count);
/* Allocates a zeroed layer of `size` bytes that starts with a struct source. */
void *source_new_layer(size_t size, struct source *below,
                       size_t (*read)(struct source *, uint8_t *, size_t));
struct source *file_open(const char *path, struct input *input);
/* The descriptor of a regular file that was opened at its start, or -1. */
int file_descriptor(const struct source *source);
bool file_seek(struct source *source, uint64_t offset);
/* Does a gzip member that starts with these bytes say that it is a BGZF block? */
bool is_bgzf_header(const uint8_t *bytes, size_t count);
struct source *bgzf_file_open(struct source *file);
struct source *transcoder_open(struct source *below, const char *encoding);

/* The part of a layer's input that it has read and not yet used. */
struct backlog {
    size_t begin, end;
    uint8_t bytes[(1 << 16) + 64]; /* holds any gzip header up to its name */
};

/* Adds to the backlog; false if there is no more. */
bool backlog_extend(struct backlog *backlog, struct source *below);

#endif
