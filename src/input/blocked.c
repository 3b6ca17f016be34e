/* A regular BGZF file, through htslib and its threads. htslib takes some damage for a clean end and
 * some sound files for damaged, so at anything but a perfect end the gzip layer reads the file
 * again, goes on from the same byte, and has the last word. */
#include <htslib/bgzf.h>
#include <htslib/hfile.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/array.h"
#include "input/source.h"

#define END_BLOCK_SIZE 28
#define QUEUED_BLOCKS 64

struct blocked {
    struct source source;
    BGZF *bgzf; /* NULL once the gzip layer has taken over */
    uint64_t delivered, to_skip;
};

static bool close_bgzf(struct blocked *blocked)
{
    bool closed = !blocked->bgzf || bgzf_close(blocked->bgzf) == 0;
    blocked->bgzf = NULL;
    return closed;
}

static bool ends_perfectly(struct blocked *blocked)
{
    const BGZF *bgzf = blocked->bgzf;
    struct stat status;
    return fstat(file_descriptor(blocked->source.below), &status) == 0 && !bgzf->errcode &&
           bgzf->last_block_eof && !bgzf->no_eof_block &&
           bgzf->block_address + END_BLOCK_SIZE >= status.st_size && close_bgzf(blocked);
}

static bool hand_over(struct blocked *blocked)
{
    close_bgzf(blocked);
    blocked->to_skip = blocked->delivered;
    return file_rewind(blocked->source.below) &&
           (blocked->source.below = gzip_open(blocked->source.below)) != NULL;
}

static size_t read_blocked(struct source *source, uint8_t *bytes, size_t size)
{
    struct blocked *blocked = (struct blocked *)source;
    if (blocked->bgzf) {
        ssize_t count = bgzf_read(blocked->bgzf, bytes, size);
        bool is_sound = count >= 0 && blocked->bgzf->is_compressed && !blocked->bgzf->is_gzip;
        if (is_sound && count > 0) {
            source->input->offset = (uint64_t)blocked->bgzf->block_address;
            blocked->delivered += (uint64_t)count;
            return (size_t)count;
        }
        if ((is_sound && ends_perfectly(blocked)) || !hand_over(blocked))
            return 0;
    }
    for (size_t count; blocked->to_skip; blocked->to_skip -= count)
        if (!(count = source_read(source->below, bytes, LESSER(size, blocked->to_skip))))
            return 0;
    return source_read(source->below, bytes, size);
}

static void release_blocked(struct source *source)
{
    close_bgzf((struct blocked *)source);
}

static BGZF *open_bgzf(int descriptor, struct hts_tpool *pool)
{
    int copy = dup(descriptor);
    hFILE *file = copy < 0 ? NULL : hdopen(copy, "r");
    BGZF *bgzf = file ? bgzf_hopen(file, "r") : NULL;
    if (!bgzf && file)
        hclose_abruptly(file);
    else if (!bgzf && copy >= 0)
        close(copy);
    if (bgzf && pool && bgzf_thread_pool(bgzf, pool, QUEUED_BLOCKS) != 0) {
        bgzf_close(bgzf);
        return NULL;
    }
    return bgzf;
}

struct source *blocked_open(struct source *file)
{
    struct blocked *blocked = source_new_layer(sizeof *blocked, file, read_blocked);
    if (!blocked)
        return NULL;
    blocked->source.release = release_blocked;
    if (file_rewind(file))
        blocked->bgzf = open_bgzf(file_descriptor(file), file->input->pool);
    if (blocked->bgzf || hand_over(blocked))
        return &blocked->source;
    source_close(&blocked->source);
    return NULL;
}
