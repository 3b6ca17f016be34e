/* htslib's own use of a .gzi aborts on one that does not fit. So the index is read here, and each
 * block that htslib inflates must have the sizes that the index gives it. */
#include "program/input/bytes/random_access.h"

#include <fcntl.h>
#include <htslib/bgzf.h>
#include <htslib/hts_endian.h>
#include <stdio.h>
#include <unistd.h>

#include "library/common/array.h"
#include "program/input/bytes/source.h"
#include "program/support/text.h"

#define EMPTY_BLOCK_SIZE 28
#define SIZE_FIELD 16 /* where a block gives its size, less one */

/* Where a block starts. */
struct block {
    uint64_t in_file, in_text;
};

struct random_access {
    int descriptor;
    uint64_t size;

    BGZF *bgzf;
    ARRAY(struct block) blocks; /* and the end of the file */
    size_t loaded;              /* the block in `text`, or SIZE_MAX */
    uint8_t text[BGZF_MAX_BLOCK_SIZE + 1];
};

/* Is there nothing but empty blocks from one place in the file to another? A block of that size has
 * no room for text. */
static bool holds_no_text(const struct random_access *file, uint64_t from, uint64_t to)
{
    for (uint8_t size[2]; from < to; from += EMPTY_BLOCK_SIZE)
        if (pread(file->descriptor, size, sizeof size, (off_t)from + SIZE_FIELD) != sizeof size ||
            le_to_u16(size) + 1 != EMPTY_BLOCK_SIZE)
            return false;
    return from == to;
}

/* A block that is said to be empty is never loaded, so it is checked here. */
static bool read_blocks(struct random_access *file, const char *path, uint64_t file_size)
{
    char *name = formatted("%s.gzi", path);
    FILE *index = name ? fopen(name, "rb") : NULL;
    free(name);
    uint8_t entry[16];
    bool is_sound =
        index && fread(entry, 8, 1, index) == 1 && ARRAY_PUSH(&file->blocks, (struct block){0});
    for (uint64_t left = is_sound ? le_to_u64(entry) : 0; is_sound && left > 0; left--) {
        struct block last = file->blocks.items[file->blocks.count - 1];
        is_sound = fread(entry, sizeof entry, 1, index) == 1;
        struct block next = {le_to_u64(entry), le_to_u64(entry + 8)};
        is_sound =
            is_sound && next.in_file > last.in_file && next.in_file <= file_size &&
            next.in_text - last.in_text <= BGZF_MAX_BLOCK_SIZE &&
            (next.in_text > last.in_text || holds_no_text(file, last.in_file, next.in_file)) &&
            ARRAY_PUSH(&file->blocks, next);
    }
    if (index)
        (void)fclose(index);
    return is_sound;
}

static ssize_t inflate_from(struct random_access *file, struct block block, size_t count)
{
    file->loaded = SIZE_MAX;
    return bgzf_seek(file->bgzf, (int64_t)(block.in_file << 16), SEEK_SET) == 0
               ? bgzf_read(file->bgzf, file->text, count)
               : -1;
}

/* The index does not give the last block's size. */
static bool measure_text(struct random_access *file, uint64_t file_size)
{
    struct block last = file->blocks.items[file->blocks.count - 1];
    ssize_t count =
        bgzf_check_EOF(file->bgzf) == 1 ? inflate_from(file, last, sizeof file->text) : -1;
    file->size = last.in_text + (uint64_t)count;
    return count >= 0 && count <= BGZF_MAX_BLOCK_SIZE &&
           ARRAY_PUSH(&file->blocks, ((struct block){file_size, file->size}));
}

struct random_access *random_access_open(const char *path)
{
    struct random_access *file = calloc(1, sizeof *file);
    if (!file)
        return NULL;
    uint8_t magic[2] = {0};
    file->descriptor = open(path, O_RDONLY);
    file->size = (uint64_t)lseek(file->descriptor, 0, SEEK_END);
    if (pread(file->descriptor, magic, sizeof magic, 0) >= 0 &&
        (memcmp(magic, GZIP_MAGIC, sizeof magic) != 0 ||
         (lseek(file->descriptor, 0, SEEK_SET) == 0 &&
          (file->bgzf = bgzf_from_descriptor(dup(file->descriptor), NULL)) &&
          !file->bgzf->is_gzip && read_blocks(file, path, file->size) &&
          measure_text(file, file->size))))
        return file;
    random_access_close(file);
    return NULL;
}

void random_access_close(struct random_access *file)
{
    if (!file)
        return;
    if (file->bgzf)
        bgzf_close(file->bgzf);
    if (file->descriptor >= 0)
        close(file->descriptor);
    free(file->blocks.items);
    free(file);
}

uint64_t random_access_size(const struct random_access *file)
{
    return file->size;
}

/* Loads the block that holds this offset. */
static const struct block *load_block(struct random_access *file, uint64_t offset)
{
    size_t low = 0, high = file->blocks.count - 1;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        *(file->blocks.items[middle].in_text <= offset ? &low : &high) = middle;
    }
    const struct block *block = &file->blocks.items[low];
    if (file->loaded == low)
        return block;
    size_t count = block[1].in_text - block->in_text;
    if (inflate_from(file, *block, count) != (ssize_t)count)
        return NULL;
    uint64_t end = (uint64_t)bgzf_tell(file->bgzf);
    if (end & UINT16_MAX || !holds_no_text(file, end >> 16, block[1].in_file))
        return NULL;
    file->loaded = low;
    return block;
}

bool random_access_read(struct random_access *file, uint64_t offset, size_t count, uint8_t *bytes)
{
    if (offset > file->size || count > file->size - offset)
        return false;
    if (!file->bgzf)
        return pread(file->descriptor, bytes, count, (off_t)offset) == (ssize_t)count;
    for (size_t piece; count > 0; count -= piece, offset += piece, bytes += piece) {
        const struct block *block = load_block(file, offset);
        if (!block)
            return false;
        piece = LESSER(count, block[1].in_text - offset);
        memcpy(bytes, file->text + (offset - block->in_text), piece);
    }
    return true;
}
