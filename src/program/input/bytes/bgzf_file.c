/* A regular BGZF file, through htslib and its threads. htslib takes some damage for a clean end,
 * takes some sound files for damaged, and can lose a block when memory is short. So it is believed
 * only while each block that it gives is the file's next one. From there on, which in a sound file
 * is the end block, the gzip layer reads and has the last word. */
#include <htslib/bgzf.h>
#include <htslib/hfile.h>
#include <htslib/hts_endian.h>
#include <htslib/thread_pool.h>
#include <pthread.h>
#include <unistd.h>

#include "program/input/bytes/codec.h"

#define QUEUED_BLOCKS 64
#define SIZE_OFFSET 16 /* in a block, of its own size less one */

struct bgzf_file {
    struct source source;
    BGZF *bgzf;     /* NULL once the gzip layer has taken over */
    off_t boundary; /* in the file, after the blocks believed so far */
    size_t left;    /* bytes of the last of them, still to deliver */
};

static void close_bgzf(struct source *source)
{
    struct bgzf_file *blocks = (struct bgzf_file *)source;
    if (blocks->bgzf)
        bgzf_close(blocks->bgzf);
    blocks->bgzf = NULL;
}

static bool hand_over(struct bgzf_file *blocks)
{
    struct source *source = &blocks->source;
    close_bgzf(source);
    return file_seek(source->below, (uint64_t)blocks->boundary) &&
           (source->below = members_open(source->below, &gzip_codec, blocks->boundary > 0)) != NULL;
}

static bool load_next_block(struct bgzf_file *blocks)
{
    BGZF *bgzf = blocks->bgzf;
    int descriptor = file_descriptor(blocks->source.below);
    uint8_t size[2], length[4];
    if (bgzf_peek(bgzf) < 0 || !bgzf->is_compressed || bgzf->is_gzip ||
        bgzf->block_address != blocks->boundary ||
        pread(descriptor, size, sizeof size, blocks->boundary + SIZE_OFFSET) != sizeof size)
        return false;
    off_t end = blocks->boundary + le_to_u16(size) + 1;
    if (pread(descriptor, length, sizeof length, end - (off_t)sizeof length) != sizeof length ||
        le_to_u32(length) != (uint32_t)bgzf->block_length)
        return false;
    blocks->boundary = end;
    blocks->left = (size_t)bgzf->block_length;
    blocks->source.input->offset = (uint64_t)end;
    return true;
}

static size_t read_bgzf_file(struct source *source, uint8_t *bytes, size_t size)
{
    struct bgzf_file *blocks = (struct bgzf_file *)source;
    if (blocks->bgzf && !blocks->left && !load_next_block(blocks) && !hand_over(blocks))
        return 0;
    if (!blocks->bgzf)
        return source_read(source->below, bytes, size);
    size = LESSER(size, blocks->left);
    blocks->left -= size;
    if (bgzf_read(blocks->bgzf, bytes, size) == (ssize_t)size)
        return size;
    return fail_at(source->input->diagnostics, &source->input->place, "cannot read a BGZF block");
}

static void *do_nothing(void *argument)
{
    return argument;
}

/* A threaded stream starts one thread of its own, and waits for ever if that failed. A trial
 * finds out first, and leaves its stack ready for the real one. */
static bool can_start_thread(void)
{
    pthread_t thread;
    return pthread_create(&thread, NULL, do_nothing, NULL) == 0 && pthread_join(thread, NULL) == 0;
}

BGZF *bgzf_from_descriptor(int descriptor, struct hts_tpool *pool)
{
    hFILE *file = descriptor < 0 ? NULL : hdopen(descriptor, "r");
    BGZF *bgzf = file ? bgzf_hopen(file, "r") : NULL;
    if (!bgzf && file)
        hclose_abruptly(file);
    else if (!bgzf && descriptor >= 0)
        close(descriptor);
    /* With one worker, the work is shared best when the calling thread inflates. */
    if (bgzf && pool && hts_tpool_size(pool) > 1 && can_start_thread())
        (void)bgzf_thread_pool(bgzf, pool,
                               QUEUED_BLOCKS); /* without it, the stream is only slower */
    return bgzf;
}

struct source *bgzf_file_open(struct source *file)
{
    struct bgzf_file *blocks = source_new_layer(sizeof *blocks, file, read_bgzf_file);
    if (!blocks)
        return NULL;
    blocks->source.release = close_bgzf;
    if (file_seek(file, 0))
        blocks->bgzf = bgzf_from_descriptor(dup(file_descriptor(file)), file->input->pool);
    if (blocks->bgzf || hand_over(blocks))
        return &blocks->source;
    source_close(&blocks->source);
    return NULL;
}
