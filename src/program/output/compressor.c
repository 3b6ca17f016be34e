#include "program/output/compressor.h"

#include <htslib/bgzf.h>

#include "library/common/array.h"
#include "program/support/task_queue.h"

#define DEFAULT_LEVEL (-1)

struct block {
    size_t length, packed_length; /* the latter is 0 if packing failed */
    char text[BGZF_BLOCK_SIZE];
    uint8_t packed[BGZF_MAX_BLOCK_SIZE];
};

struct compressor {
    struct target_file *file;
    struct task_queue *queue;
};

static void pack(void *task)
{
    struct block *block = task;
    block->packed_length = sizeof block->packed;
    if (bgzf_compress(block->packed, &block->packed_length, block->text, block->length,
                      DEFAULT_LEVEL) != 0)
        block->packed_length = 0;
    block->length = 0;
}

struct compressor *compressor_new(struct target_file *file, struct hts_tpool *pool)
{
    struct compressor *compressor = malloc(sizeof *compressor);
    if (compressor)
        *compressor = (struct compressor){
            file, task_queue_new(pool, pack, sizeof(struct block), file->diagnostics)};
    if (compressor && compressor->queue)
        return compressor;
    free(compressor);
    return NULL;
}

static void write_packed(struct compressor *compressor, bool waits)
{
    for (const struct block *block; (block = task_queue_collect(compressor->queue, waits));)
        if (require_memory(compressor->file->diagnostics, block->packed_length > 0))
            target_file_write(compressor->file, block->packed, block->packed_length);
}

static void submit(struct compressor *compressor)
{
    if (!compressor->file->diagnostics->failed)
        task_queue_submit(compressor->queue);
    write_packed(compressor, false);
}

void compressor_add(struct compressor *compressor, const char *text, size_t length)
{
    for (size_t done = 0, piece; done < length && !compressor->file->diagnostics->failed;
         done += piece) {
        struct block *block = task_queue_next(compressor->queue);
        piece = LESSER(length - done, sizeof block->text - block->length);
        memcpy(block->text + block->length, text + done, piece);
        block->length += piece;
        if (block->length == sizeof block->text)
            submit(compressor);
    }
}

void compressor_flush(struct compressor *compressor)
{
    const struct block *block = task_queue_next(compressor->queue);
    if (block->length)
        submit(compressor);
    write_packed(compressor, true);
}

void compressor_finish(struct compressor *compressor)
{
    compressor_flush(compressor);
    submit(compressor); /* the end block is an empty one */
    write_packed(compressor, true);
}

void compressor_free(struct compressor *compressor)
{
    if (compressor)
        task_queue_free(compressor->queue, NULL);
    free(compressor);
}
