/* Chooses a file's layers by its first bytes. */
#include "program/input/bytes/codec.h"

static bool begins_with(struct source *source, const char *magic, size_t count)
{
    source_peek(source, count);
    return source->peeked_count >= count && memcmp(source->peeked, magic, count) == 0;
}

/* Reads no further than it must, so that a slow pipe is not kept waiting. */
static bool is_made_by(struct source *file, const struct codec *codec)
{
    for (size_t count = 1; count <= codec->magic_size; count++) {
        source_peek(file, count);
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
        source_peek(file, sizeof file->peeked);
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
            source_drop_peeked(source, marks[i].size);
            return marks[i].encoding ? transcoder_open(source, marks[i].encoding) : source;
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
