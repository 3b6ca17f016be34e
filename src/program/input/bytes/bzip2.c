#include "program/input/bytes/codec.h"

static bool has_magic(const uint8_t *bytes, size_t count)
{
    return begins_like(bytes, count, "BZh", 3);
}

#ifdef HAVE_BZIP2
#include <bzlib.h>

static void release(void *state)
{
    BZ2_bzDecompressEnd(state);
}

static bool begin_member(void *state)
{
    release(state);
    return BZ2_bzDecompressInit(state, 0, 0) == BZ_OK;
}

static enum decoded run(void *state, struct backlog *input, uint8_t *bytes, size_t *size)
{
    bz_stream *stream = state;
    stream->next_in = (char *)input->bytes + input->begin;
    stream->avail_in = (unsigned)(input->end - input->begin);
    stream->next_out = (char *)bytes;
    stream->avail_out = (unsigned)*size;
    int result = BZ2_bzDecompress(stream);
    input->begin = input->end - stream->avail_in;
    *size -= stream->avail_out;
    return result == BZ_OK           ? DECODED_SOME
           : result == BZ_STREAM_END ? DECODED_ALL
           : result == BZ_MEM_ERROR  ? DECODED_NO_MEMORY
                                     : DECODED_BAD_DATA;
}
#endif

const struct codec bzip2_codec = {"bzip2",
                                  "bzip2 -dc",
                                  3,
                                  has_magic,
                                  0,
#ifdef HAVE_BZIP2
                                  "libbz2",
                                  sizeof(bz_stream),
                                  begin_member,
                                  run,
                                  release
#endif
};
