/* A format of compression. It decodes one member at a time and verifies its checksum. */
#ifndef ABELRUN_CODEC_H
#define ABELRUN_CODEC_H

#include "library/common/array.h"
#include "program/input/bytes/source.h"

/* The most memory that a member may ask for. It is what the zstd tool allows by default, and twice
 * what xz -9 needs. */
#define CODEC_MEMORY_BITS 27

enum decoded {
    DECODED_SOME, /* perhaps nothing: more input is needed */
    DECODED_ALL,
    DECODED_BAD_DATA,
    DECODED_BAD_CHECKSUM,
    DECODED_OVER_LIMIT,
    DECODED_NO_MEMORY
};

struct codec {
    const char *name;
    const char *command; /* that decodes it without our limit */
    size_t magic_size;
    /* Do these bytes, however few, begin as a member does? */
    bool (*has_magic)(const uint8_t *bytes, size_t count);
    size_t padding; /* members may be parted by any multiple of so many zeros; 0 if by none */

    /* NULL if the build lacks the library. */
    const char *library;
    size_t state_size;                 /* it starts zeroed */
    bool (*begin_member)(void *state); /* false if out of memory */
    /* `*size` is the room in `bytes` before, and the amount written after. */
    enum decoded (*run)(void *state, struct backlog *input, uint8_t *bytes, size_t *size);
    void (*release)(void *state);
};

extern const struct codec gzip_codec, zstd_codec, xz_codec, bzip2_codec;
extern const struct codec *const codecs[]; /* ends with NULL */

static inline bool begins_like(const uint8_t *bytes, size_t count, const char *magic, size_t size)
{
    return memcmp(bytes, magic, LESSER(count, size)) == 0;
}

/* A series of members. `follows_block`: BGZF data came before, so an end block is still owed. */
struct source *members_open(struct source *below, const struct codec *codec, bool follows_block);

#endif
