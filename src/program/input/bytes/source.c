#include "program/input/bytes/source.h"

#include "program/input/bytes/codec.h"

static size_t read_fresh(struct source *source, uint8_t *bytes, size_t size)
{
    size_t count =
        source->ended || source->input->diagnostics->failed ? 0 : source->read(source, bytes, size);
    source->ended = count == 0;
    return count;
}

static void drop_peeked(struct source *source, size_t count)
{
    source->peeked_count -= count;
    memmove(source->peeked, source->peeked + count, source->peeked_count);
}

size_t source_read(struct source *source, uint8_t *bytes, size_t size)
{
    if (source->peeked_count == 0)
        return read_fresh(source, bytes, size);
    size_t count = LESSER(size, source->peeked_count);
    memcpy(bytes, source->peeked, count);
    drop_peeked(source, count);
    return count;
}

static void peek(struct source *source, size_t count)
{
    while (source->peeked_count < count && !source->ended)
        source->peeked_count +=
            read_fresh(source, source->peeked + source->peeked_count, count - source->peeked_count);
}

static bool begins_with(struct source *source, const char *magic, size_t count)
{
    peek(source, count);
    return source->peeked_count >= count && memcmp(source->peeked, magic, count) == 0;
}

/* Reads no further than it must, so that a slow pipe is not kept waiting. */
static bool is_made_by(struct source *file, const struct codec *codec)
{
    for (size_t count = 1; count <= codec->magic_size; count++) {
        peek(file, count);
        if (file->peeked_count < count || !codec->has_magic(file->peeked, count))
            return false;
    }
    return true;
}

static struct source *decompressed(struct source *file)
{
    const struct codec *const *codec = codecs;
    while (*codec && !((*codec)->library && is_made_by(file, *codec)))
        codec++;
    if (*codec == &gzip_codec && file_descriptor(file) >= 0) {
        peek(file, sizeof file->peeked);
        if (is_bgzf_header(file->peeked, file->peeked_count))
            return bgzf_file_open(file);
    }
    return *codec ? members_open(file, *codec, false) : file;
}

static struct source *decoded(struct source *source)
{
    static const struct {
        const char *mark;
        size_t size;
        const char *encoding;
    } marks[] = {
        {"\xef\xbb\xbf", 3, NULL},       {"\xff\xfe\0\0", 4, "UTF-32LE"},
        {"\0\0\xfe\xff", 4, "UTF-32BE"}, {"\xff\xfe", 2, "UTF-16LE"},
        {"\xfe\xff", 2, "UTF-16BE"},
    };
    for (size_t i = 0; i < COUNT_OF(marks); i++) {
        if (begins_with(source, marks[i].mark, marks[i].size)) {
            drop_peeked(source, marks[i].size);
            return marks[i].encoding ? decoder_open(source, marks[i].encoding) : source;
        }
    }
    return source;
}

struct source *source_open(const char *path, struct input *input)
{
    struct source *source = file_open(path, input);
    source = source ? decompressed(source) : NULL;
    return source ? decoded(source) : NULL;
}

void source_close(struct source *source)
{
    while (source) {
        struct source *below = source->below;
        if (source->release)
            source->release(source);
        free(source);
        source = below;
    }
}

void *source_new_layer(size_t size, struct source *below,
                       size_t (*read)(struct source *, uint8_t *, size_t))
{
    struct source *layer = calloc(1, size);
    if (!allocated(below->input->diagnostics, layer != NULL)) {
        source_close(below);
        return NULL;
    }
    *layer = (struct source){.read = read, .below = below, .input = below->input};
    return layer;
}

bool backlog_extend(struct backlog *backlog, struct source *below)
{
    backlog->end -= backlog->begin;
    memmove(backlog->bytes, backlog->bytes + backlog->begin, backlog->end);
    backlog->begin = 0;
    size_t count =
        source_read(below, backlog->bytes + backlog->end, sizeof backlog->bytes - backlog->end);
    backlog->end += count;
    return count > 0;
}
