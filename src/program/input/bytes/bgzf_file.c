/* A regular BGZF file, inflated by htslib and its threads. htslib refuses sound files that end in
 * zeros or in plain gzip, and with threads it takes a cut block for a clean end. So it reads only
 * while each block that it gives is the file's next one. The gzip layer reads the rest, which is
 * usually the end block, and alone decides what is damage. */
#include <htslib/bgzf.h>
#include <htslib/thread_pool.h>
#include <pthread.h>
#include <unistd.h>

#include "program/input/bytes/codec.h"

#define QUEUED_BLOCKS 64

struct bgzf_file {
    struct source source;
    BGZF *bgzf; /* NULL once the gzip layer has taken over */
};

static void close_bgzf(struct source *source)
{
    struct bgzf_file *blocks = (struct bgzf_file *)source;
    if (blocks->bgzf)
        bgzf_close(blocks->bgzf);
    blocks->bgzf = NULL;
}

static size_t read_bgzf_file(struct source *source, uint8_t *bytes, size_t size)
{
    BGZF *bgzf = ((struct bgzf_file *)source)->bgzf;
    if (bgzf) {
        const int64_t address = bgzf->block_address;
        source->input->offset = (uint64_t)address;
        if (bgzf_peek(bgzf) >= 0 && bgzf->is_compressed && !bgzf->is_gzip &&
            bgzf->block_address == address) {
            const size_t left = (size_t)(bgzf->block_length - bgzf->block_offset);
            return (size_t)bgzf_read(bgzf, bytes, LESSER(size, left));
        }
        close_bgzf(source);
        if (!file_seek(source->below, (uint64_t)address) ||
            !(source->below = members_open(source->below, &gzip_codec, address > 0)))
            return 0;
    }
    return source_read(source->below, bytes, size);
}

static void *do_nothing(void *argument)
{
    return argument;
}

/* htslib starts one more thread to read, and waits for ever if that failed. A trial finds out
 * first, and leaves its stack ready for the real thread. */
static bool start_threads(BGZF *bgzf, struct input *input)
{
    pthread_t trial;
    return (pthread_create(&trial, NULL, do_nothing, NULL) == 0 && pthread_join(trial, NULL) == 0 &&
            bgzf_thread_pool(bgzf, input->pool, QUEUED_BLOCKS) == 0) ||
           fail_at(input->diagnostics, &input->place,
                   "cannot start a thread to read it: out of memory or processes; try fewer");
}

struct source *bgzf_file_open(struct source *file)
{
    struct bgzf_file *blocks = source_new_layer(sizeof *blocks, file, read_bgzf_file);
    if (!blocks)
        return NULL;
    blocks->source.release = close_bgzf;
    struct input *input = file->input;
    /* With one worker, the work is shared best when the calling thread inflates. */
    const bool uses_pool = input->pool && hts_tpool_size(input->pool) > 1;
    if (!file_seek(file, 0) || !(blocks->bgzf = bgzf_dopen(dup(file_descriptor(file)), "r")))
        fail_system(input->diagnostics, input->place.file, "read");
    else if (!uses_pool || start_threads(blocks->bgzf, input))
        return &blocks->source;
    source_close(&blocks->source);
    return NULL;
}
