#include "program/input/indexed.h"

#include <ctype.h>
#include <errno.h>
#include <htslib/faidx.h>
#include <htslib/hts.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "program/input/lexer.h"
#include "program/support/paths.h"

struct indexed {
    faidx_t *index;
    const char *path;
    const struct kernels *kernels;
    struct diagnostics *diagnostics;
};

/* Returns how many letters htslib gave, and copies them if that is all of them. */
static hts_pos_t fetch(const struct indexed *indexed, size_t record, uint64_t start, size_t count,
                       uint8_t *letters)
{
    hts_pos_t got = -1;
    errno = 0;
    char *text = faidx_fetch_seq64(indexed->index, indexed_name(indexed, record), (hts_pos_t)start,
                                   (hts_pos_t)(start + count - 1), &got);
    if (text && got == (hts_pos_t)count)
        memcpy(letters, text, count);
    allocated(indexed->diagnostics, text || errno != ENOMEM);
    free(text);
    return got;
}

size_t indexed_count(const struct indexed *indexed)
{
    return (size_t)faidx_nseq(indexed->index);
}

const char *indexed_name(const struct indexed *indexed, size_t record)
{
    return faidx_iseq(indexed->index, (int)record);
}

uint64_t indexed_length(const struct indexed *indexed, size_t record)
{
#if HTS_VERSION >= 101700
    return (uint64_t)faidx_seq_len64(indexed->index, indexed_name(indexed, record));
#else
    /* htslib 1.16 gives only the low 32 bits, and one letter at most for a range past the end. */
    uint64_t length = (uint32_t)faidx_seq_len(indexed->index, indexed_name(indexed, record));
    uint8_t letters[2];
    while (fetch(indexed, record, length, 2, letters) == 2)
        length += (uint64_t)1 << 32;
    return length;
#endif
}

static bool reaches_last_letter(const struct indexed *indexed)
{
    size_t count = indexed_count(indexed);
    uint64_t length = count ? indexed_length(indexed, count - 1) : 0;
    uint8_t letter;
    return length == 0 ? count > 0 : fetch(indexed, count - 1, length - 1, 1, &letter) == 1;
}

/* Returns why an index that exists cannot be used, or NULL. */
static const char *load(struct indexed *indexed, const char *path, const char *index_path)
{
    struct stat file, index;
    if (stat(path, &file) != 0 || !S_ISREG(file.st_mode) || stat(index_path, &index) != 0)
        return NULL;
    if (index.st_mtime < file.st_mtime)
        return "is older than the file";
    indexed->index = fai_load3(path, index_path, NULL, 0);
    if (!indexed->index)
        return "cannot be loaded";
    return reaches_last_letter(indexed) ? NULL : "does not match the file";
}

struct indexed *indexed_open(const char *path, const struct kernels *kernels,
                             struct diagnostics *diagnostics)
{
    if (is_standard_stream(path))
        return NULL;
    struct indexed *indexed = malloc(sizeof *indexed);
    char *local = local_path(path, ""), *index_path = local_path(path, ".fai");
    const char *fault = NULL;
    if (indexed)
        *indexed = (struct indexed){.path = path, .kernels = kernels, .diagnostics = diagnostics};
    if (allocated(diagnostics, indexed && local && index_path))
        fault = load(indexed, local, index_path);
    free(local);
    free(index_path);
    if (fault)
        warn_at(diagnostics, &(struct place){.file = path},
                "its .fai index %s, so the whole file is read; run samtools faidx on it again",
                fault);
    if (indexed && indexed->index && !fault)
        return indexed;
    indexed_close(indexed);
    return NULL;
}

void indexed_close(struct indexed *indexed)
{
    if (indexed && indexed->index)
        fai_destroy(indexed->index);
    free(indexed);
}

bool indexed_fetch(struct indexed *indexed, size_t record, uint64_t start, size_t count,
                   uint8_t *letters)
{
    bool is_sound = fetch(indexed, record, start, count, letters) == (hts_pos_t)count;
    /* faidx takes any visible byte for a letter, those of comments and headers too. */
    for (size_t i = 0; is_sound && i < count; i++) {
        i += indexed->kernels->span_between(letters + i, count - i, 'A', 'z');
        is_sound = i == count || (is_gap_mark(letters[i]) && !is_comment_mark(letters[i]));
    }
    struct place place = {
        .file = indexed->path, .record = record + 1, .name = indexed_name(indexed, record)};
    return is_sound ||
           fail_at(indexed->diagnostics, &place,
                   "the index leads to something other than sequence after position %" PRIu64
                   "; remove the .fai file to have the file itself checked",
                   start);
}
