/* Buffered text into a target file, as BGZF if its name ends in .gz. A failure goes to the
 * diagnostics, and what is written after it is dropped. */
#ifndef ABELRUN_WRITER_H
#define ABELRUN_WRITER_H

#include <stddef.h>
#include <string.h>

#include "program/output/target_file.h"

#define WRITER_BUFFER_SIZE ((size_t)1 << 18)

struct hts_tpool;

struct writer {
    struct target_file file;
    struct compressor *compressor; /* or NULL */
    size_t used;
    char buffer[WRITER_BUFFER_SIZE];
};

bool names_compressed_file(const char *path);

/* `pool` may be NULL. NULL on failure. */
struct writer *writer_open(const char *path, struct hts_tpool *pool,
                           struct diagnostics *diagnostics);
/* Passes the buffer on. */
void writer_spill(struct writer *writer);
/* Gets everything to a reader that may be waiting at the other end. */
void writer_flush(struct writer *writer);
bool writer_close(struct writer *writer);
/* Abandons the file unless it has been published. Accepts NULL. */
void writer_free(struct writer *writer);

void write_bytes(struct writer *writer, const void *bytes, size_t count);
/* For short pieces: at most 4 KiB come out. */
void write_format(struct writer *writer, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

static inline void write_text(struct writer *writer, const char *text)
{
    write_bytes(writer, text, strlen(text));
}

/* Room for `count` <= WRITER_BUFFER_SIZE bytes; tell writer_commit() where they ended. */
static inline char *writer_reserve(struct writer *writer, size_t count)
{
    if (count > WRITER_BUFFER_SIZE - writer->used)
        writer_spill(writer);
    return writer->buffer + writer->used;
}

static inline void writer_commit(struct writer *writer, const char *end)
{
    writer->used = (size_t)(end - writer->buffer);
}

#endif
