#include "program/input/bytes/codec.h"

/* A frame of data, or one to be skipped, such as pzstd puts first. */
static bool has_magic(const uint8_t *bytes, size_t count)
{
    return begins_like(bytes, count, "\x28\xb5\x2f\xfd", 4) ||
           (bytes[0] >> 4 == 5 && begins_like(bytes + 1, count - 1, "\x2a\x4d\x18", 3));
}

#ifdef HAVE_ZSTD
#include <zstd.h>
#include <zstd_errors.h>

static bool begin_member(void *state)
{
    ZSTD_DCtx **context = state;
    return *context || ((*context = ZSTD_createDCtx()) &&
                        !ZSTD_isError(ZSTD_DCtx_setParameter(*context, ZSTD_d_windowLogMax,
                                                             CODEC_MEMORY_BITS)));
}

// NOLINTNEXTLINE(readability-non-const-parameter): it is written through `to`
static enum decoded run(void *state, struct backlog *input, uint8_t *bytes, size_t *size)
{
    ZSTD_inBuffer from = {input->bytes, input->end, input->begin};
    ZSTD_outBuffer to = {bytes, *size, 0};
    size_t result = ZSTD_decompressStream(*(ZSTD_DCtx **)state, &to, &from);
    input->begin = from.pos;
    *size = to.pos;
    switch (ZSTD_getErrorCode(result)) {
    case ZSTD_error_no_error:
        return result ? DECODED_SOME : DECODED_ALL;
    case ZSTD_error_checksum_wrong:
        return DECODED_BAD_CHECKSUM;
    case ZSTD_error_frameParameter_windowTooLarge:
        return DECODED_OVER_LIMIT;
    case ZSTD_error_memory_allocation:
        return DECODED_NO_MEMORY;
    default:
        return DECODED_BAD_DATA;
    }
}

static void release(void *state)
{
    ZSTD_freeDCtx(*(ZSTD_DCtx **)state);
}
#endif

const struct codec zstd_codec = {"zstd",
                                 "zstd -dc --long=31",
                                 4,
                                 has_magic,
                                 0,
#ifdef HAVE_ZSTD
                                 "libzstd",
                                 sizeof(ZSTD_DCtx *),
                                 begin_member,
                                 run,
                                 release
#endif
};
