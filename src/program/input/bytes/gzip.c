/* zlib always reads the member's header, so both builds accept the same ones; ISA-L, where the
 * build has it, takes over for the data and the trailer. */
#include "program/input/bytes/codec.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>
#ifdef HAVE_ISAL
#include <isa-l/igzip_lib.h>
#endif

#define GZIP_ONLY (MAX_WBITS + 16)

struct inflater {
    z_stream zlib;
#ifdef HAVE_ISAL
    gz_header header;
    struct inflate_state isal;
#endif
};

static bool has_magic(const uint8_t *bytes, size_t count)
{
    return begins_like(bytes, count, "\x1f\x8b", 2);
}

static bool begin_zlib(z_stream *zlib)
{
    return (zlib->state ? inflateReset(zlib) : inflateInit2(zlib, GZIP_ONLY)) == Z_OK;
}

static void release(void *state)
{
    inflateEnd(&((struct inflater *)state)->zlib);
}

static enum decoded run_zlib(z_stream *zlib, struct backlog *input, uint8_t *bytes, size_t *size,
                             int flush)
{
    zlib->next_in = input->bytes + input->begin;
    zlib->avail_in = (uInt)(input->end - input->begin);
    zlib->next_out = bytes;
    zlib->avail_out = (uInt)*size;
    int result = inflate(zlib, flush);
    input->begin = input->end - zlib->avail_in;
    *size -= zlib->avail_out;
    if (result == Z_OK || result == Z_BUF_ERROR)
        return DECODED_SOME;
    if (result == Z_STREAM_END)
        return DECODED_ALL;
    if (result == Z_MEM_ERROR)
        return DECODED_NO_MEMORY;
    bool in_trailer =
        zlib->msg && (strstr(zlib->msg, "data check") || strstr(zlib->msg, "length check"));
    return in_trailer ? DECODED_BAD_CHECKSUM : DECODED_BAD_DATA;
}

#ifdef HAVE_ISAL

#define LIBRARY "ISA-L"

static bool begin_member(void *state)
{
    struct inflater *inflater = state;
    isal_inflate_init(&inflater->isal);
    inflater->isal.crc_flag = ISAL_GZIP_NO_HDR_VER;
    return begin_zlib(&inflater->zlib) &&
           inflateGetHeader(&inflater->zlib, &inflater->header) == Z_OK;
}

static enum decoded run(void *state, struct backlog *input, uint8_t *bytes, size_t *size)
{
    struct inflater *inflater = state;
    if (inflater->header.done != 1)
        return run_zlib(&inflater->zlib, input, bytes, size, Z_BLOCK); /* stops after the header */

    struct inflate_state *isal = &inflater->isal;
    isal->next_in = input->bytes + input->begin;
    isal->avail_in = (uint32_t)(input->end - input->begin);
    isal->next_out = bytes;
    isal->avail_out = (uint32_t)*size;
    int result = isal_inflate(isal);
    input->begin = input->end - isal->avail_in;
    *size -= isal->avail_out;
    if (result != ISAL_DECOMP_OK)
        return result == ISAL_INCORRECT_CHECKSUM ? DECODED_BAD_CHECKSUM : DECODED_BAD_DATA;
    return isal->block_state == ISAL_BLOCK_FINISH ? DECODED_ALL : DECODED_SOME;
}

#else

#define LIBRARY "zlib"

static bool begin_member(void *state)
{
    return begin_zlib(state);
}

static enum decoded run(void *state, struct backlog *input, uint8_t *bytes, size_t *size)
{
    return run_zlib(state, input, bytes, size, Z_NO_FLUSH);
}

#endif

const struct codec gzip_codec = {
    "gzip",       "gzip -dc", 2,      has_magic, 0, LIBRARY, sizeof(struct inflater),
    begin_member, run,        release};
