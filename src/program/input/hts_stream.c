#include "program/input/hts_stream.h"

#include <errno.h>

#include "library/common/array.h"

/* htslib's interface for plugins, which it exports and keeps stable, but installs no header for. */
struct hFILE_backend {
    ssize_t (*read)(hFILE *, void *, size_t);
    ssize_t (*write)(hFILE *, const void *, size_t);
    off_t (*seek)(hFILE *, off_t, int);
    int (*flush)(hFILE *);
    int (*close)(hFILE *);
};
hFILE *hfile_init(size_t size, const char *mode, size_t capacity);

struct hts_stream {
    hFILE file;
    struct lexer *lexer;
};

static ssize_t read_bytes(hFILE *file, void *bytes, size_t size)
{
    struct lexer *lexer = ((struct hts_stream *)file)->lexer;
    size_t count = lexer_peek(lexer) == END_OF_INPUT ? 0 : LESSER(size, lexer_available(lexer));
    memcpy(bytes, lexer_text(lexer), count);
    lexer_take(lexer, count, false);
    return (ssize_t)count;
}

static off_t refuse_seek(hFILE *file, off_t offset, int whence)
{
    (void)file;
    (void)offset;
    (void)whence;
    errno = ESPIPE;
    return -1;
}

static int leave_open(hFILE *file)
{
    (void)file;
    return 0;
}

hFILE *hts_stream_open(struct lexer *lexer)
{
    static const struct hFILE_backend backend = {
        .read = read_bytes, .seek = refuse_seek, .close = leave_open};
    hFILE *file = hfile_init(sizeof(struct hts_stream), "r", 0);
    if (file) {
        file->backend = &backend;
        ((struct hts_stream *)file)->lexer = lexer;
    }
    return file;
}
