#include "program/input/reference.h"

#include <errno.h>
#include <pthread.h>
#include <strings.h>
#include <unistd.h>

#include "library/common/array.h"
#include "program/support/paths.h"
#include "program/support/text.h"

#define BASES_AT_ONCE 1000000 /* bounds the memory of a checksum */
#define MD5_SIZE 16

/* NULL on failure. */
static char *readable_path(const struct alignment_file *file)
{
    struct diagnostics *diagnostics = file->lexer->input->diagnostics;
    if (access(file->reference, R_OK) != 0) {
        fail_system(diagnostics, file->reference, "open the --reference");
        return NULL;
    }
    char *path = local_path(file->reference, "");
    require_memory(diagnostics, path != NULL);
    return path;
}

bool fail_reference(struct diagnostics *diagnostics, const char *path)
{
    return fail_at(diagnostics, &(struct place){.file = path},
                   "cannot use the --reference: it must be plain or BGZF FASTA, with a .fai index "
                   "that fits it or a folder in which one can be written");
}

/* Only errno tells lack of memory. Clear that first. */
static bool fail_to_read(const struct reference *reference)
{
    return require_memory(reference->diagnostics, errno != ENOMEM) &&
           fail_reference(reference->diagnostics, reference->path);
}

bool give_reference_to_htslib(struct alignment_file *file)
{
    char *path = readable_path(file);
    bool is_set = path && hts_set_fai_filename(file->binary, path) == 0;
    free(path);
    return is_set || fail_reference(file->lexer->input->diagnostics, file->reference);
}

bool reference_open(struct reference *reference, const struct alignment_file *file)
{
    if (reference->index)
        return reference->checker != NULL;
    reference->path = file->reference;
    reference->diagnostics = file->lexer->input->diagnostics;
    reference->is_checked = calloc((size_t)sam_hdr_nref(file->header), sizeof(bool));
    if (!require_memory(file->lexer->input->diagnostics, reference->is_checked != NULL))
        return false;
    char *path = readable_path(file);
    reference->index = path ? fai_load(path) : NULL;
    free(path);
    /* htslib follows any index, and so gives other bases if that does not fit. */
    errno = 0;
    if (reference->index)
        reference->checker =
            indexed_load(file->reference, file->lexer->kernels, reference->diagnostics);
    return reference->checker || fail_to_read(reference);
}

static const char *sequence_name(const struct alignment_file *file)
{
    return sam_hdr_tid2name(file->header, file->read->core.tid);
}

char *reference_fetch(const struct reference *reference, const char *name, struct interval place)
{
    /* An index reads through one open file. */
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    const hts_pos_t start = (hts_pos_t)place.start, end = (hts_pos_t)place.end;
    hts_pos_t count;
    pthread_mutex_lock(&lock);
    errno = 0;
    char *bases = faidx_fetch_seq64(reference->index, name, start, end - 1, &count);
    pthread_mutex_unlock(&lock);
    if (!bases || count != end - start) {
        free(bases);
        return NULL;
    }
    to_upper_case(bases, (size_t)count);
    return bases;
}

/* Of the current read's sequence. */
static char *fetch(const struct reference *reference, const struct alignment_file *file,
                   hts_pos_t start, hts_pos_t end)
{
    char *bases = reference_fetch(reference, sequence_name(file),
                                  (struct interval){(uint64_t)start, (uint64_t)end});
    if (!bases)
        fail_to_read(reference);
    return bases;
}

static bool fail_differs(const struct alignment_file *file, const char *how)
{
    return LEXER_FAIL(file->lexer,
                      "--reference %s is not the one that the file was written with: its sequence "
                      "%s %s",
                      shortened(file->reference).text, shortened(sequence_name(file)).text, how);
}

static bool has_checksum(const struct reference *reference, const struct alignment_file *file,
                         hts_pos_t length, const char *expected)
{
    hts_md5_context *md5 = hts_md5_init();
    if (!require_memory(file->lexer->input->diagnostics, md5 != NULL))
        return false;
    for (hts_pos_t start = 0; start < length && !lexer_failed(file->lexer);
         start += BASES_AT_ONCE) {
        hts_pos_t end = LESSER(start + BASES_AT_ONCE, length);
        char *bases = fetch(reference, file, start, end);
        if (bases)
            hts_md5_update(md5, bases, (unsigned long)(end - start));
        free(bases);
    }
    unsigned char digest[MD5_SIZE];
    char text[2 * MD5_SIZE + 1];
    hts_md5_final(digest, md5);
    hts_md5_destroy(md5);
    hts_md5_hex(text, digest);
    return strcasecmp(text, expected) == 0 ||
           fail_differs(file, "has other bases than the header's checksum says");
}

static bool check_sequence(struct reference *reference, const struct alignment_file *file)
{
    int id = file->read->core.tid;
    if (reference->is_checked[id])
        return true;
    const char *name = sequence_name(file);
    hts_pos_t length = sam_hdr_tid2len(file->header, id);
    if (!faidx_has_seq(reference->index, name))
        return fail_differs(file, "is missing");
    if (faidx_seq_len(reference->index, name) != length)
        return fail_differs(file, "has another length than the header says");
    if (!indexed_describes(reference->checker, name))
        return fail_at(reference->diagnostics, &(struct place){.file = reference->path},
                       "this --reference does not fit its index at %s; remove any blanks inside "
                       "its lines, and run samtools faidx on it again",
                       shortened(name).text);
    kstring_t checksum = KS_INITIALIZE;
    int found = sam_hdr_find_tag_id(file->header, "SQ", "SN", name, "M5", &checksum);
    reference->is_checked[id] =
        found == -1 || (found == 0 ? has_checksum(reference, file, length, checksum.s)
                                   : fail_damaged(file, "header"));
    ks_free(&checksum);
    return reference->is_checked[id];
}

/* `bases` are the `count` of the reference from so many after the read's position on. */
static void copy_aligned_bases(struct alignment_file *file, const char *bases, size_t skipped,
                               size_t count)
{
    const uint32_t *cigar = bam_get_cigar(file->read);
    size_t in_read = 0, in_reference = 0;
    for (uint32_t i = 0; i < file->read->core.n_cigar; i++) {
        size_t length = bam_cigar_oplen(cigar[i]);
        int type = bam_cigar_type(bam_cigar_op(cigar[i]));
        if (type == (CONSUMES_READ | CONSUMES_REFERENCE))
            for (size_t j = 0;
                 j < length && in_read + j < file->letters.l && in_reference + j < skipped + count;
                 j++)
                if (file->letters.s[in_read + j] == '=' && in_reference + j >= skipped)
                    file->letters.s[in_read + j] = bases[in_reference + j - skipped];
        in_read += type & CONSUMES_READ ? length : 0;
        in_reference += type & CONSUMES_REFERENCE ? length : 0;
    }
}

static bool lacks_bases(const struct alignment_file *file)
{
    return memchr(file->letters.s, '=', file->letters.l) != NULL;
}

static bool fail_lacks_bases(const struct alignment_file *file, const char *cause)
{
    return LEXER_FAIL(file->lexer, "the read has '=' for bases that equal the reference, %s",
                      cause);
}

static bool fill_bases(struct reference *reference, struct alignment_file *file)
{
    const bam1_t *read = file->read;
    if (!is_aligned(read))
        return fail_lacks_bases(file, "but is aligned to no sequence of the header; if that is "
                                      "missing, samtools view -h gives it");
    if (!file->reference)
        return fail_lacks_bases(file, "so give --reference FASTA");
    if (!reference_open(reference, file) || !check_sequence(reference, file))
        return false;
    /* On a circle, the read may go on at the start. */
    const hts_pos_t length = sam_hdr_tid2len(file->header, read->core.tid), last = bam_endpos(read),
                    limit = last > length && !is_circular(file, read->core.tid) ? length : last;
    for (hts_pos_t at = read->core.pos, count; at < limit && length && lacks_bases(file);
         at += count) {
        count = LESSER(limit - at, length - at % length);
        char *bases = fetch(reference, file, at % length, at % length + count);
        if (!bases)
            return false;
        copy_aligned_bases(file, bases, (size_t)(at - read->core.pos), (size_t)count);
        free(bases);
    }
    return !lacks_bases(file) || fail_lacks_bases(file, "at a place that is not aligned to it");
}

bool apply_reference(struct reference *reference, struct alignment_file *file)
{
    if ((file->type == FILE_CRAM || file->needs_tags) && file->reference &&
        is_aligned(file->read)) {
        if (!reference_open(reference, file))
            return false;
        /* If the reference lacks the sequence, then the file itself holds the read's bases. */
        if (!reference->is_checked[file->read->core.tid] &&
            faidx_has_seq(reference->index, sequence_name(file)) &&
            !check_sequence(reference, file))
            return false;
    }
    return !lacks_bases(file) || fill_bases(reference, file);
}

void reference_free(struct reference *reference)
{
    if (reference->index)
        fai_destroy(reference->index);
    indexed_close(reference->checker);
    free(reference->is_checked);
}
