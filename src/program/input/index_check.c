/* htslib follows any index, and one of an older file silently loses reads. So an index is believed
 * only if the file bears it out. The aligned reads must stop just where it says, which finds any
 * edit that changed the size of the compressed data. For other edits, it must find the first read
 * of the file and of each sequence that is asked for. */
#include "program/input/index_check.h"

#include <htslib/bgzf.h>
#include <htslib/cram.h>
#include <htslib/hts_endian.h>

/* Of a line of a .crai, counted from 0. */
#define CONTAINER_FIELD 3

/* That an index is this file's. */
struct claim {
    struct alignment_file *file;
    hts_idx_t *index;
    int64_t last_container; /* of CRAM: where the index has it */
};

/* As sam_read1() returns. */
static int read_first_of(const struct claim *claim, int sequence, hts_pos_t from, hts_pos_t to)
{
    hts_itr_t *query = sam_itr_queryi(claim->index, sequence, from, to);
    int result = query ? sam_itr_next(claim->file->binary, query, claim->file->read) : -2;
    hts_itr_destroy(query);
    return result;
}

/* The current read must be the first of its sequence. One without a place cannot be asked for. */
static bool finds_current_read(const struct claim *claim)
{
    const bam1_core_t *core = &claim->file->read->core, first = *core;
    return first.pos < 0 || (read_first_of(claim, first.tid, first.pos, first.pos + 1) >= 0 &&
                             core->tid == first.tid && core->pos == first.pos &&
                             core->flag == first.flag && core->l_qseq == first.l_qseq);
}

static bool bam_ends_as_indexed(const struct claim *claim)
{
    hts_itr_t *rest = sam_itr_queryi(claim->index, HTS_IDX_NOCOOR, 0, 0);
    struct alignment_file *file = claim->file;
    bool fits = rest && rest->curr_off &&
                hts_idx_nseq(claim->index) == sam_hdr_nref(file->header) &&
                bgzf_seek(file->binary->fp.bgzf, (int64_t)rest->curr_off, SEEK_SET) == 0;
    hts_itr_destroy(rest);
    int result = fits ? sam_read1(file->binary, file->header, file->read) : -2;
    return result >= 0 ? file->read->core.tid < 0 : result == -1;
}

/* htslib does not tell where the last container of a .crai is. */
static int64_t last_container(const char *path)
{
    BGZF *text = bgzf_open(path, "r");
    kstring_t line = KS_INITIALIZE;
    int64_t last = -1;
    while (text && bgzf_getline(text, '\n', &line) >= 0) {
        char *at = line.s;
        int64_t number = 0;
        for (int field = 0; field <= CONTAINER_FIELD; field++)
            number = strtoll(at, &at, 10);
        last = GREATER(last, number);
    }
    ks_free(&line);
    if (text)
        (void)bgzf_close(text);
    return last;
}

static bool cram_ends_as_indexed(const struct claim *claim)
{
    cram_fd *cram = claim->file->binary->fp.cram;
    cram_container *last =
        cram_seek(cram, claim->last_container, SEEK_SET) == 0 ? cram_read_container(cram) : NULL;
    cram_container *end = last && cram_seek(cram, cram_container_get_length(last), SEEK_CUR) == 0
                              ? cram_read_container(cram)
                              : NULL;
    bool fits = end && cram_container_is_empty(cram);
    cram_free_container(last);
    cram_free_container(end);
    return fits;
}

static bool skip_bytes(BGZF *text, uint64_t count)
{
    uint8_t skipped[4096];
    for (size_t piece; count > 0; count -= piece) {
        piece = LESSER(count, sizeof skipped);
        if (bgzf_read(text, skipped, piece) != (ssize_t)piece)
            return false;
    }
    return true;
}

static bool read_count(BGZF *text, uint64_t *count)
{
    uint8_t bytes[4] = {0};
    bool is_read = bgzf_read(text, bytes, sizeof bytes) == sizeof bytes;
    return (*count = le_to_u32(bytes)) <= INT32_MAX && is_read;
}

/* A count, and so many items of this size. */
static bool skip_list(BGZF *text, uint64_t item_size)
{
    uint64_t count;
    return read_count(text, &count) && skip_bytes(text, count * item_size);
}

/* htslib 1.16 crashes on a .bai or .csi that ends inside a bin, so the lists are counted first. */
static bool has_whole_lists(const char *path)
{
    BGZF *text = bgzf_open(path, "r");
    char magic[4] = "";
    bool is_whole = text && bgzf_read(text, magic, sizeof magic) == sizeof magic;
    bool is_csi = memcmp(magic, "CSI\1", sizeof magic) == 0;
    uint64_t sequences = 0, bins = 0;
    is_whole = is_whole &&
               (is_csi ? skip_bytes(text, 8) && skip_list(text, 1)
                       : !memcmp(magic, "BAI\1", sizeof magic)) &&
               read_count(text, &sequences);
    for (; is_whole && sequences > 0; sequences--) {
        for (is_whole = read_count(text, &bins); is_whole && bins > 0; bins--)
            is_whole = skip_bytes(text, is_csi ? 12 : 4) && skip_list(text, 16);
        is_whole = is_whole && (is_csi || skip_list(text, 8));
    }
    if (text)
        (void)bgzf_close(text);
    return is_whole;
}

static bool finds_first_read_of(const struct claim *claim, int sequence)
{
    uint64_t mapped = 0, unmapped = 0;
    int result = read_first_of(claim, sequence, 0, HTS_POS_MAX);
    if (result >= 0)
        return finds_current_read(claim);
    (void)hts_idx_get_stat(claim->index, sequence, &mapped, &unmapped);
    return result == -1 && mapped + unmapped == 0;
}

hts_idx_t *load_fitting_index(const char *path, struct alignment_file *file,
                              const struct aligned *aligned)
{
    bool is_bam = file->type == FILE_BAM;
    struct claim claim = {file, .last_container = is_bam ? 0 : last_container(path)};
    if (is_bam ? has_whole_lists(path) : claim.last_container > 0)
        claim.index = sam_index_load3(file->binary, "input", path, HTS_IDX_SILENT_FAIL);
    bool fits = claim.index && finds_current_read(&claim) &&
                (is_bam ? bam_ends_as_indexed(&claim) : cram_ends_as_indexed(&claim));
    /* A container of CRAM costs too much to decode for this. */
    for (size_t i = 0; fits && is_bam && i < aligned->sequences.count; i++)
        fits = !aligned->sequences.items[i].regions->count || finds_first_read_of(&claim, (int)i);
    if (fits)
        return claim.index;
    hts_idx_destroy(claim.index);
    return NULL;
}
