/* A series of compressed members, BGZF blocks included. This layer alone decides what counts as
 * damage. */
#include <htslib/hts_endian.h>

#include "program/input/bytes/codec.h"

#define EXTRA_FIELD \
    ((size_t)12) /* where it starts in a gzip header; no member of any kind is shorter */

const struct codec *const codecs[] = {&gzip_codec, &zstd_codec, &xz_codec, &bzip2_codec, NULL};

struct members {
    struct source source;
    const struct codec *codec;
    bool in_member, member_is_bgzf, member_has_data;
    struct backlog backlog;
    max_align_t state[];
};

/* Up to the end of its extra field, as far as these bytes tell. */
static size_t header_size(const uint8_t *bytes, size_t count)
{
    const uint8_t has_extra_field = 4;
    return count >= EXTRA_FIELD && bytes[3] & has_extra_field
               ? EXTRA_FIELD + le_to_u16(bytes + EXTRA_FIELD - 2)
               : EXTRA_FIELD;
}

bool is_bgzf_header(const uint8_t *bytes, size_t count)
{
    size_t end = LESSER(count, header_size(bytes, count));
    for (size_t at = EXTRA_FIELD; at + 4 <= end; at += 4U + le_to_u16(bytes + at + 2))
        if (bytes[at] == 'B' && bytes[at + 1] == 'C' && le_to_u16(bytes + at + 2) == 2)
            return true;
    return false;
}

static bool damaged(const struct members *members, const char *name, const char *fault)
{
    struct input *input = members->source.input;
    return fail_at(input->diagnostics, &input->place,
                   "the %s data %s; download or copy the file again", name, fault);
}

static uint64_t skip_zeros(struct members *members)
{
    struct backlog *backlog = &members->backlog;
    uint64_t count = 0;
    for (; (backlog->begin < backlog->end || backlog_extend(backlog, members->source.below)) &&
           backlog->bytes[backlog->begin] == 0;
         count++)
        backlog->begin++;
    return count;
}

/* False at the end of the input. */
static bool begin_member(struct members *members)
{
    const struct codec *codec = members->codec;
    struct backlog *backlog = &members->backlog;
    struct input *input = members->source.input;
    uint64_t zeros = skip_zeros(members);
    bool is_gzip = codec == &gzip_codec;
    while (backlog->end - backlog->begin < (is_gzip ? header_size(backlog->bytes + backlog->begin,
                                                                  backlog->end - backlog->begin)
                                                    : codec->magic_size) &&
           backlog_extend(backlog, members->source.below))
        continue;
    size_t count = backlog->end - backlog->begin;
    const uint8_t *next = backlog->bytes + backlog->begin;
    bool is_member = count > 0 && codec->has_magic(next, count) &&
                     (codec->padding ? zeros % codec->padding : zeros) == 0;
    bool is_bgzf = is_member && is_gzip && is_bgzf_header(next, count);
    if (members->member_is_bgzf && members->member_has_data && !is_bgzf)
        return damaged(members, "BGZF", "lacks its end block, so it is cut short");
    if (!is_member)
        return count > 0 &&
               fail_at(
                   input->diagnostics, &input->place,
                   "other data follows the %s data; if plain text was appended, compress it first",
                   codec->name);
    members->in_member = true;
    members->member_is_bgzf = is_bgzf;
    members->member_has_data = false;
    return require_memory(input->diagnostics, codec->begin_member(members->state));
}

static bool is_sound(const struct members *members, enum decoded result)
{
    const struct codec *codec = members->codec;
    struct input *input = members->source.input;
    if (result == DECODED_BAD_DATA)
        return damaged(members, codec->name, "is corrupt");
    if (result == DECODED_BAD_CHECKSUM)
        return damaged(members, codec->name, "is corrupt: it fails its checksum");
    if (result == DECODED_OVER_LIMIT)
        return fail_at(input->diagnostics, &input->place,
                       "the %s data needs more memory than the limit of %d MiB; pipe it in: %s "
                       "FILE | abelrun ...",
                       codec->name, 1 << (CODEC_MEMORY_BITS - 20), codec->command);
    return require_memory(input->diagnostics, result != DECODED_NO_MEMORY);
}

static size_t read_members(struct source *source, uint8_t *bytes, size_t size)
{
    struct members *members = (struct members *)source;
    struct backlog *backlog = &members->backlog;
    while (members->in_member || begin_member(members)) {
        size_t count = size;
        enum decoded result = members->codec->run(members->state, backlog, bytes, &count);
        if (!is_sound(members, result))
            return 0;
        members->in_member = result != DECODED_ALL;
        members->member_has_data |= count > 0;
        if (count)
            return count;
        if (members->in_member && backlog->begin == backlog->end &&
            !backlog_extend(backlog, source->below))
            return damaged(members, members->codec->name, "is cut short (truncated)");
    }
    return 0;
}

static void release_members(struct source *source)
{
    struct members *members = (struct members *)source;
    members->codec->release(members->state);
}

struct source *members_open(struct source *below, const struct codec *codec, bool follows_block)
{
    struct members *members =
        source_new_layer(sizeof *members + codec->state_size, below, read_members);
    if (!members)
        return NULL;
    members->source.release = release_members;
    members->codec = codec;
    members->member_is_bgzf = members->member_has_data = follows_block;
    return &members->source;
}
