#include "program/input/bytes/codec.h"

static bool has_magic(const uint8_t *bytes, size_t count)
{
    return begins_like(bytes, count, "\3757zXZ", 6);
}

#ifdef HAVE_XZ
#include <lzma.h>

#define BEYOND_DICTIONARY ((uint64_t)1 << 20)

static bool begin_member(void *state)
{
    return lzma_stream_decoder(state, ((uint64_t)1 << CODEC_MEMORY_BITS) + BEYOND_DICTIONARY, 0) ==
           LZMA_OK;
}

static enum decoded run(void *state, struct backlog *input, uint8_t *bytes, size_t *size)
{
    lzma_stream *stream = state;
    stream->next_in = input->bytes + input->begin;
    stream->avail_in = input->end - input->begin;
    stream->next_out = bytes;
    stream->avail_out = *size;
    lzma_ret result = lzma_code(stream, LZMA_RUN);
    input->begin = input->end - stream->avail_in;
    *size -= stream->avail_out;
    switch (result) {
    case LZMA_OK:
    case LZMA_BUF_ERROR:
        return DECODED_SOME;
    case LZMA_STREAM_END:
        return DECODED_ALL;
    case LZMA_MEMLIMIT_ERROR:
        return DECODED_OVER_LIMIT;
    case LZMA_MEM_ERROR:
        return DECODED_NO_MEMORY;
    default:
        return DECODED_BAD_DATA;
    }
}

static void release(void *state)
{
    lzma_end(state);
}
#endif

const struct codec xz_codec = {"xz",
                               "xz -dc",
                               6,
                               has_magic,
                               4,
#ifdef HAVE_XZ
                               "liblzma",
                               sizeof(lzma_stream),
                               begin_member,
                               run,
                               release
#endif
};
