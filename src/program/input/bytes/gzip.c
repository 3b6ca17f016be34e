/* A series of gzip members, BGZF blocks included. This layer alone decides what counts as damage.
 */
#include "program/input/bytes/inflater.h"

#include <htslib/hts_endian.h>

#include "library/common/array.h"

#define EXTRA_FIELD ((size_t)12) /* where it starts in a header */
#define GET_A_NEW_COPY "; download or copy the file again"

struct gzip {
    struct source source;
    struct inflater *inflater;
    bool in_member, member_is_bgzf, member_has_data;
    struct backlog backlog;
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

static bool damaged(const struct gzip *gzip, const char *cause)
{
    return fail_at(gzip->source.input->diagnostics, &gzip->source.input->place, "%s", cause);
}

static bool only_zeros_follow(struct gzip *gzip)
{
    struct backlog *backlog = &gzip->backlog;
    do {
        for (; backlog->begin < backlog->end; backlog->begin++)
            if (backlog->bytes[backlog->begin] != 0)
                return false;
    } while (backlog_extend(backlog, gzip->source.below));
    return true;
}

/* False at the end of the input. */
static bool begin_member(struct gzip *gzip)
{
    struct backlog *backlog = &gzip->backlog;
    while (backlog->end - backlog->begin <
               header_size(backlog->bytes + backlog->begin, backlog->end - backlog->begin) &&
           backlog_extend(backlog, gzip->source.below))
        continue;
    const uint8_t *next = backlog->bytes + backlog->begin;
    size_t count = backlog->end - backlog->begin;
    bool is_member = count > 0 && next[0] == 0x1f && (count == 1 || next[1] == 0x8b);
    bool is_bgzf = is_member && is_bgzf_header(next, count);
    if (gzip->member_is_bgzf && gzip->member_has_data && !is_bgzf)
        return damaged(gzip,
                       "the BGZF data lacks its end block, so it is cut short" GET_A_NEW_COPY);
    if (!is_member) {
        if (!only_zeros_follow(gzip))
            damaged(
                gzip,
                "other data follows the gzip data; if plain text was appended, compress it first");
        return false;
    }
    inflater_begin_member(gzip->inflater);
    gzip->in_member = true;
    gzip->member_is_bgzf = is_bgzf;
    gzip->member_has_data = false;
    return true;
}

static size_t read_gzip(struct source *source, uint8_t *bytes, size_t size)
{
    struct gzip *gzip = (struct gzip *)source;
    while (gzip->in_member || begin_member(gzip)) {
        size_t count = size;
        enum inflated result = inflater_run(gzip->inflater, &gzip->backlog, bytes, &count);
        if (result == INFLATED_BAD_DATA)
            return damaged(gzip, "the gzip data is corrupt" GET_A_NEW_COPY);
        if (result == INFLATED_BAD_CHECKSUM)
            return damaged(gzip, "the gzip data is corrupt: it fails its checksum" GET_A_NEW_COPY);
        if (!allocated(source->input->diagnostics, result != INFLATED_NO_MEMORY))
            return 0;
        gzip->in_member = result != INFLATED_ALL;
        gzip->member_has_data |= count > 0;
        if (count)
            return count;
        if (gzip->in_member && gzip->backlog.begin == gzip->backlog.end &&
            !backlog_extend(&gzip->backlog, source->below))
            return damaged(gzip, "the gzip data is cut short (truncated)" GET_A_NEW_COPY);
    }
    return 0;
}

static void release_gzip(struct source *source)
{
    inflater_free(((struct gzip *)source)->inflater);
}

struct source *gzip_open(struct source *below, bool follows_block)
{
    struct gzip *gzip = source_new_layer(sizeof *gzip, below, read_gzip);
    if (!gzip)
        return NULL;
    gzip->source.release = release_gzip;
    gzip->member_is_bgzf = gzip->member_has_data = follows_block;
    gzip->inflater = inflater_new();
    if (allocated(below->input->diagnostics, gzip->inflater != NULL))
        return &gzip->source;
    source_close(&gzip->source);
    return NULL;
}
