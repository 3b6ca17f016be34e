#include "output/writer.h"

#include <errno.h>
#include <fcntl.h>
#include <htslib/bgzf.h>
#include <htslib/hfile.h>
#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

#include "core/array.h"
#include "support/text.h"

#define QUEUED_BLOCKS 32

bool names_compressed_file(const char *path)
{
    return path && (ends_with(path, ".gz") || ends_with(path, ".bgz"));
}

static bool check(struct writer *writer, bool succeeded)
{
    if (!succeeded) {
        fail_system(writer->file.diagnostics, writer->file.name, "write");
        writer->is_broken = true;
    }
    return succeeded;
}

/* errno is of another thread when the pool does the writing, but the stream keeps it. */
static bool check_bgzf(struct writer *writer, bool succeeded)
{
    if (!succeeded && herrno(writer->bgzf->fp))
        errno = herrno(writer->bgzf->fp);
    return check(writer, succeeded);
}

static bool start_compressing(struct writer *writer, struct hts_tpool *pool)
{
    writer->bgzf_descriptor = dup(writer->file.descriptor);
    hFILE *stream = writer->bgzf_descriptor < 0 ? NULL : hdopen(writer->bgzf_descriptor, "w");
    writer->bgzf = stream ? bgzf_hopen(stream, "w") : NULL;
    if (stream && !writer->bgzf)
        hclose_abruptly(stream);
    return check(writer, writer->bgzf &&
                             (!pool || bgzf_thread_pool(writer->bgzf, pool, QUEUED_BLOCKS) == 0));
}

struct writer *writer_open(const char *path, struct hts_tpool *pool,
                           struct diagnostics *diagnostics)
{
    struct writer *writer = calloc(1, sizeof *writer);
    if (!allocated(diagnostics, writer != NULL))
        return NULL;
    if (target_file_open(&writer->file, path, diagnostics) &&
        (!names_compressed_file(path) || start_compressing(writer, pool)))
        return writer;
    writer_free(writer);
    return NULL;
}

static bool write_all(int descriptor, const char *bytes, size_t count)
{
    while (count) {
        ssize_t written = write(descriptor, bytes, count);
        if (written >= 0) {
            bytes += written;
            count -= (size_t)written;
        } else if (errno == EAGAIN) {
            poll(&(struct pollfd){.fd = descriptor, .events = POLLOUT}, 1, -1);
        } else if (errno != EINTR) {
            return false;
        }
    }
    return true;
}

void writer_spill(struct writer *writer)
{
    if (!writer->is_broken && writer->bgzf)
        check_bgzf(writer, bgzf_write(writer->bgzf, writer->buffer, writer->used) >= 0);
    else if (!writer->is_broken)
        check(writer, write_all(writer->file.descriptor, writer->buffer, writer->used));
    writer->used = 0;
}

void writer_flush(struct writer *writer)
{
    writer_spill(writer);
    /* Nobody reads a temporary file, and ending a block early would change its bytes. */
    if (writer->bgzf && !writer->is_broken && !writer->file.temporary)
        check_bgzf(writer, bgzf_flush(writer->bgzf) == 0 && hflush(writer->bgzf->fp) == 0);
}

bool writer_close(struct writer *writer)
{
    writer_spill(writer);
    if (writer->bgzf && !writer->is_broken && check_bgzf(writer, bgzf_flush(writer->bgzf) == 0)) {
        check(writer, bgzf_close(writer->bgzf) == 0);
        writer->bgzf = NULL;
    }
    return !writer->is_broken && target_file_close(&writer->file);
}

/* Closing writes the end block, which would make a failed run's output look whole. */
static void abandon_compressing(struct writer *writer)
{
    int nowhere = open("/dev/null", O_WRONLY);
    if (nowhere < 0)
        return;
    if (dup2(nowhere, writer->bgzf_descriptor) >= 0) {
        hclearerr(writer->bgzf->fp);
        bgzf_close(writer->bgzf);
    }
    close(nowhere);
}

void writer_free(struct writer *writer)
{
    if (!writer)
        return;
    if (writer->bgzf)
        abandon_compressing(writer);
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
