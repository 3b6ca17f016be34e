#include "program/output/writer.h"

#include <stdarg.h>
#include <stdio.h>

#include "library/common/array.h"
#include "program/output/compressor.h"
#include "program/support/text.h"

bool names_compressed_file(const char *path)
{
    return ends_with(path, ".gz") || ends_with(path, ".bgz");
}

struct writer *writer_open(const char *path, struct hts_tpool *pool,
                           struct diagnostics *diagnostics)
{
    struct writer *writer = calloc(1, sizeof *writer);
    if (!require_memory(diagnostics, writer != NULL))
        return NULL;
    if (target_file_open(&writer->file, path, diagnostics) &&
        (!names_compressed_file(path) ||
         require_memory(diagnostics,
                        (writer->compressor = compressor_new(&writer->file, pool)) != NULL)))
        return writer;
    writer_free(writer);
    return NULL;
}

void writer_spill(struct writer *writer)
{
    if (writer->compressor)
        compressor_add(writer->compressor, writer->buffer, writer->used);
    else
        target_file_write(&writer->file, writer->buffer, writer->used);
    writer->used = 0;
}

void writer_flush(struct writer *writer)
{
    writer_spill(writer);
    /* Nobody reads a temporary file, and ending a block early would change its bytes. */
    if (writer->compressor && !writer->file.temporary)
        compressor_flush(writer->compressor);
}

bool writer_close(struct writer *writer)
{
    writer_spill(writer);
    if (writer->compressor)
        compressor_finish(writer->compressor);
    return !writer->file.diagnostics->failed && target_file_close(&writer->file);
}

void writer_free(struct writer *writer)
{
    if (!writer)
        return;
    compressor_free(writer->compressor);
    target_file_release(&writer->file);
    free(writer);
}

void write_bytes(struct writer *writer, const void *bytes, size_t count)
{
    for (size_t done = 0, piece; done < count; done += piece) {
        piece = LESSER(count - done, WRITER_BUFFER_SIZE / 2);
        memcpy(writer_reserve(writer, piece), (const char *)bytes + done, piece);
        writer->used += piece;
    }
}

void write_format(struct writer *writer, const char *format, ...)
{
    const int room = 4096;
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(writer_reserve(writer, room), room, format, arguments);
    va_end(arguments);
    writer->used += (size_t)GREATER(0, LESSER(length, room - 1));
}
