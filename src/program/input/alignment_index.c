#include "program/input/alignment_index.h"

#include <errno.h>
#include <htslib/hfile.h>

#include "program/input/index_check.h"
#include "program/support/paths.h"

/* Regions that are closer than this many bases are read in one go. That is about what a query reads
 * in vain: a window of the index, or a container of CRAM. */
#define BAM_GAP ((uint64_t)1 << 14)
#define CRAM_GAP ((uint64_t)1 << 20)
/* With so many regions, one in every so many bases, queries would read most long reads twice. */
#define LEAST_CLOSE_REGIONS 100
#define CLOSE_SPACING (2 * BAM_GAP)

struct alignment_index {
    struct alignment_file file;
    const struct aligned *aligned;
    char *path; /* of the index */
    hts_idx_t *index;

    hts_itr_t *query; /* or NULL */
    size_t sequence, next_region;
    hts_pos_t earlier_end, end; /* of the last query in this sequence, and of this one */
};

/* For x.bam, that is x.bam.csi, x.bam.bai, x.csi or x.bai. NULL if there is none. */
static char *find_index(const char *path, enum file_type type, struct diagnostics *diagnostics)
{
    const char *const *suffixes =
        type == FILE_BAM ? (const char *[]){".csi", ".bai", NULL} : (const char *[]){".crai", NULL};
    for (int is_cut = 0; is_cut < 2; is_cut++) {
        for (const char *const *suffix = suffixes; *suffix; suffix++) {
            char *name = (is_cut ? local_path_with_extension : local_path)(path, *suffix);
            struct stat status;
            if (!require_memory(diagnostics, name != NULL) ||
                (stat(name, &status) == 0 && S_ISREG(status.st_mode)))
                return name;
            free(name);
        }
    }
    return NULL;
}

/* Leaves `binary` NULL if the file has a layer of compression around it, or lacks its end. */
static void open_seekable(struct alignment_file *file, const char *path)
{
    char *local = local_path(path, "");
    hFILE *stream = local ? hopen(local, "r") : NULL;
    free(local);
    if (stream && !(file->binary = hts_hopen(stream, "input", "r")))
        hclose_abruptly(stream);
    if (file->binary && (file->binary->format.format != (file->type == FILE_BAM ? bam : cram) ||
                         hts_check_EOF(file->binary) != 1)) {
        (void)hts_close(file->binary);
        file->binary = NULL;
    }
}

/* Where regions lie close together all along the reference, streaming reads no more. */
static bool may_save_time(const struct aligned *aligned)
{
    uint64_t bases = 0, regions = 0;
    for (size_t i = 0; i < aligned->sequences.count; i++) {
        bases += aligned->sequences.items[i].length;
        regions += aligned->sequences.items[i].regions->count;
    }
    return regions < LEAST_CLOSE_REGIONS || bases / regions > CLOSE_SPACING;
}

struct alignment_index *alignment_index_open(const char *path,
                                             const struct alignment_file *streamed,
                                             const struct aligned *aligned)
{
    struct diagnostics *diagnostics = streamed->lexer->input->diagnostics;
    struct stat status;
    struct alignment_index *index = NULL;
    if (!aligned->regions || !may_save_time(aligned) || streamed->type == FILE_SAM ||
        is_standard_stream(path) || stat(path, &status) != 0 || !S_ISREG(status.st_mode) ||
        !require_memory(diagnostics, (index = malloc(sizeof *index)) != NULL))
        return NULL;
    *index = (struct alignment_index){
        {streamed->lexer, streamed->type, streamed->reference, true, .read = bam_init1()},
        aligned,
        find_index(path, streamed->type, diagnostics)};
    struct alignment_file *file = &index->file;
    if (require_memory(diagnostics, file->read != NULL) && index->path)
        open_seekable(file, path);
    /* If the first read is not aligned, streaming tells what is wrong. */
    if (file->binary && bam_file_begin(file) &&
        sam_read1(file->binary, file->header, file->read) >= 0 && file->read->core.tid >= 0) {
        if ((index->index = load_fitting_index(index->path, file, aligned)))
            return index;
        warn_at(diagnostics, &(struct place){.file = path},
                "its index does not match the file, so the whole file is read; run samtools index "
                "on it again");
    }
    alignment_index_close(index);
    return NULL;
}

struct alignment_file *alignment_index_file(struct alignment_index *index)
{
    return &index->file;
}

/* False after the last region. */
static bool begin_query(struct alignment_index *index)
{
    const struct reference_sequence *sequences = index->aligned->sequences.items;
    for (; index->next_region == sequences[index->sequence].regions->count; index->sequence++) {
        if (index->sequence + 1 == index->aligned->sequences.count)
            return false;
        index->next_region = 0;
        index->end = 0;
    }
    const interval_list *regions = sequences[index->sequence].regions;
    struct interval group = regions->items[index->next_region++];
    while (index->next_region < regions->count &&
           regions->items[index->next_region].start - group.end <
               (index->file.type == FILE_BAM ? BAM_GAP : CRAM_GAP))
        group.end = regions->items[index->next_region++].end;
    const uint64_t reach = CLIP_REACH + 1;
    group = (struct interval){group.start - LESSER(group.start, reach),
                              LESSER(group.end, UINT64_MAX - reach) + reach};
    /* The reads at the end of a circle reach its start. */
    if (sequences[index->sequence].is_circular) {
        group.end = UINT64_MAX;
        index->next_region = regions->count;
    }
    uint64_t length = GREATER(sequences[index->sequence].length, 1);
    index->earlier_end = index->end;
    index->end = (hts_pos_t)LESSER(group.end, length);
    index->query = sam_itr_queryi(index->index, (int)index->sequence,
                                  (hts_pos_t)LESSER(group.start, length - 1), index->end);
    return require_memory(index->file.lexer->input->diagnostics, index->query != NULL);
}

/* A read that starts before the end of the last query came with that one. */
bool alignment_index_next(struct alignment_index *index)
{
    struct alignment_file *file = &index->file;
    while (index->query || begin_query(index)) {
        errno = 0;
        int result = sam_itr_next(file->binary, index->query, file->read);
        if (result < -1)
            return fail_damaged(file, "record (or the index)");
        if (result >= 0 && file->read->core.pos >= index->earlier_end)
            return true;
        if (result < 0) {
            hts_itr_destroy(index->query);
            index->query = NULL;
        }
    }
    return false;
}

void alignment_index_close(struct alignment_index *index)
{
    if (!index)
        return;
    hts_itr_destroy(index->query);
    hts_idx_destroy(index->index);
    /* What went wrong while reading has been told, or has only led to streaming. */
    if (index->file.binary)
        (void)hts_close(index->file.binary);
    index->file.binary = NULL;
    alignment_file_release(&index->file);
    free(index->path);
    free(index);
}
