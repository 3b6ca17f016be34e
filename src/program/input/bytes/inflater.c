/* zlib always reads the member's header, so both builds accept the same ones; ISA-L, where the
 * build has it, takes over for the data and the trailer. */
#include "program/input/bytes/inflater.h"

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

struct inflater *inflater_new(void)
{
    struct inflater *inflater = calloc(1, sizeof *inflater);
    if (inflater && inflateInit2(&inflater->zlib, GZIP_ONLY) != Z_OK) {
        free(inflater);
        return NULL;
    }
    return inflater;
}

void inflater_free(struct inflater *inflater)
{
    if (inflater)
        inflateEnd(&inflater->zlib);
    free(inflater);
}

static enum inflated run_zlib(z_stream *zlib, struct backlog *input, uint8_t *bytes, size_t *size,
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
        return INFLATED_SOME;
    if (result == Z_STREAM_END)
        return INFLATED_ALL;
    if (result == Z_MEM_ERROR)
        return INFLATED_NO_MEMORY;
    bool in_trailer =
        zlib->msg && (strstr(zlib->msg, "data check") || strstr(zlib->msg, "length check"));
    return in_trailer ? INFLATED_BAD_CHECKSUM : INFLATED_BAD_DATA;
}

#ifdef HAVE_ISAL

const char *inflater_name(void)
{
    return "ISA-L";
}

void inflater_begin_member(struct inflater *inflater)
{
    inflateReset(&inflater->zlib);
    inflateGetHeader(&inflater->zlib, &inflater->header);
    isal_inflate_init(&inflater->isal);
    inflater->isal.crc_flag = ISAL_GZIP_NO_HDR_VER;
}

enum inflated inflater_run(struct inflater *inflater, struct backlog *input, uint8_t *bytes,
                           size_t *size)
{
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
        return result == ISAL_INCORRECT_CHECKSUM ? INFLATED_BAD_CHECKSUM : INFLATED_BAD_DATA;
    return isal->block_state == ISAL_BLOCK_FINISH ? INFLATED_ALL : INFLATED_SOME;
}

#else

const char *inflater_name(void)
{
    return "zlib";
}

void inflater_begin_member(struct inflater *inflater)
{
    inflateReset(&inflater->zlib);
}

enum inflated inflater_run(struct inflater *inflater, struct backlog *input, uint8_t *bytes,
                           size_t *size)
{
    return run_zlib(&inflater->zlib, input, bytes, size, Z_NO_FLUSH);
}

#endif
