/* bgzf_useek() aborts on a .gzi that does not fit, and htslib hides the entries. So they are read
 * here, and every read must end at the very place in the file that they give. */
#include "program/input/bytes/random_access.h"

#include <htslib/bgzf.h>
#include <htslib/hfile.h>
#include <htslib/hts_endian.h>
#include <stdio.h>

#include "library/common/array.h"
#include "program/support/paths.h"

/* Where a block starts. */
struct block {
    uint64_t in_file, in_text;
};

struct random_access {
    BGZF *bgzf;
    uint64_t size;
    ARRAY(struct block) blocks;
};

static bool read_blocks(struct random_access *file, const char *path)
{
    char *name = local_path(path, ".gzi");
    FILE *index = name ? fopen(name, "rb") : NULL;
    free(name);
    uint8_t entry[16];
    bool is_read =
        index && fread(entry, 8, 1, index) == 1 && ARRAY_PUSH(&file->blocks, (struct block){0});
    for (uint64_t left = is_read ? le_to_u64(entry) : 0; is_read && left > 0; left--)
        is_read =
            fread(entry, sizeof entry, 1, index) == 1 &&
            ARRAY_PUSH(&file->blocks, ((struct block){le_to_u64(entry), le_to_u64(entry + 8)}));
    return index && fclose(index) == 0 && is_read;
}

/* Of a byte of the text, as bgzf_tell() gives it; or -1 if the index has no block for it. */
static int64_t virtual_offset(const struct random_access *file, uint64_t offset)
{
    size_t next;
    FIRST_WHERE(next, 1, file->blocks.count, file->blocks.items[next].in_text > offset);
    const struct block block = file->blocks.items[next - 1];
    return offset - block.in_text < BGZF_MAX_BLOCK_SIZE && block.in_file <= INT64_MAX >> 16
               ? (int64_t)(block.in_file << 16 | (offset - block.in_text))
               : -1;
}

static bool seek_to(struct random_access *file, uint64_t offset)
{
    BGZF *bgzf = file->bgzf;
    const int64_t place = virtual_offset(file, offset);
    if (place < 0)
        return false;
    /* bgzf_seek() would inflate the block at hand again, for each of its many short records. */
    if (place >> 16 != bgzf->block_address || (place & UINT16_MAX) >= bgzf->block_length)
        return bgzf_seek(bgzf, place, SEEK_SET) == 0;
    bgzf->block_offset = (int)(place & UINT16_MAX);
    return true;
}

/* Is the next byte, past any empty blocks, the one that the index has at this offset? */
static bool is_at(struct random_access *file, uint64_t offset)
{
    const int next = bgzf_peek(file->bgzf);
    return offset == file->size
               ? next == -1
               : next >= 0 && bgzf_tell(file->bgzf) == virtual_offset(file, offset);
}

/* The index does not give the last block's size. */
static bool measure_text(struct random_access *file)
{
    const uint64_t last = file->blocks.items[file->blocks.count - 1].in_text;
    if (bgzf_check_EOF(file->bgzf) != 1 || !seek_to(file, last) || bgzf_peek(file->bgzf) < -1)
        return false;
    file->size = last + (uint64_t)file->bgzf->block_length;
    return bgzf_seek(file->bgzf, 0, SEEK_SET) == 0 && is_at(file, 0);
}

struct random_access *random_access_open(const char *path)
{
    struct random_access *file = calloc(1, sizeof *file);
    char *local = local_path(path, "");
    struct stat status;
    bool is_open =
        file && local && stat(path, &status) == 0 && (file->bgzf = bgzf_open(local, "r"));
    free(local);
    if (is_open) {
        file->size = (uint64_t)status.st_size;
        if (!file->bgzf->is_compressed || (read_blocks(file, path) && measure_text(file)))
            return file;
    }
    random_access_close(file);
    return NULL;
}

void random_access_close(struct random_access *file)
{
    if (!file)
        return;
    if (file->bgzf)
        bgzf_close(file->bgzf);
    free(file->blocks.items);
    free(file);
}

uint64_t random_access_size(const struct random_access *file)
{
    return file->size;
}

bool random_access_read(struct random_access *file, uint64_t offset, size_t count, uint8_t *bytes)
{
    BGZF *bgzf = file->bgzf;
    if (offset > file->size || count > file->size - offset)
        return false;
    if (!bgzf->is_compressed)
        return hseek(bgzf->fp, (off_t)offset, SEEK_SET) >= 0 &&
               hread(bgzf->fp, bytes, count) == (ssize_t)count;
    return count == 0 ||
           (seek_to(file, offset) && bgzf_read(bgzf, bytes, count) == (ssize_t)count &&
            is_at(file, offset + count));
}
