#include "program/input/alignments.h"

#include <errno.h>
#include <htslib/cram.h>
#include <htslib/sam.h>
#include <unistd.h>

#include "library/common/array.h"
#include "program/input/hts_stream.h"
#include "program/support/paths.h"
#include "program/support/text.h"

#define LONGEST_READ_NAME 254
#define CRAM_LACKS_END_BLOCK 2 /* from cram_eof() */

struct alignments {
    struct record_stream stream;
    struct lexer *lexer;
    struct advice *advice;
    const char *format, *reference;
    htsFile *file;
    sam_hdr_t *header;
    bam1_t *read;
    char name[LONGEST_READ_NAME + sizeof "/1"];
};

static bool is_cram(const struct alignments *alignments)
{
    return alignments->file && alignments->file->format.format == cram;
}

/* htslib tells why it failed only in its log. */
static bool fail_damaged(const struct alignments *alignments, const char *part)
{
    struct lexer *lexer = alignments->lexer;
    if (!allocated(lexer->input->diagnostics, errno != ENOMEM))
        return false;
    if (is_cram(alignments) && alignments->header && sam_hdr_nref(alignments->header) > 0)
        return alignments->reference
                   ? LEXER_FAIL(lexer,
                                "cannot decode the CRAM %s: --reference %s is not the one that it "
                                "was written with, or the file is cut short or corrupt",
                                part, shortened(alignments->reference).text)
                   : LEXER_FAIL(lexer,
                                "cannot decode the CRAM %s: it needs its reference, so give "
                                "--reference FASTA; or else the file is cut short or corrupt",
                                part);
    return LEXER_FAIL(lexer, "the %s %s is cut short or not valid", alignments->format, part);
}

static bool is_wanted(const bam1_t *read)
{
    return !(read->core.flag & (BAM_FSECONDARY | BAM_FSUPPLEMENTARY)) && read->core.l_qseq > 0;
}

static bool name_read(struct alignments *alignments)
{
    const bam1_t *read = alignments->read;
    const char *name = bam_get_qname(read);
    unsigned mates =
        read->core.flag & BAM_FPAIRED ? read->core.flag & (BAM_FREAD1 | BAM_FREAD2) : 0;
    size_t length = strcspn(name, " \t\n\v\f\r");
    if (length == 0 || length > LONGEST_READ_NAME)
        return LEXER_FAIL(alignments->lexer, "the read's name is not valid");
    memcpy(alignments->name, name, length);
    memcpy(alignments->name + length,
           name[length]          ? "\0\0"
           : mates == BAM_FREAD1 ? "/1"
           : mates == BAM_FREAD2 ? "/2"
                                 : "\0\0",
           sizeof "/1");
    return true;
}

static const struct place *next_record(struct record_stream *stream)
{
    struct alignments *alignments = (struct alignments *)stream;
    struct input *input = alignments->lexer->input;
    int result;
    do {
        input->place.record++;
        input->place.name = NULL;
        errno = 0;
        result = sam_read1(alignments->file, alignments->header, alignments->read);
    } while (result >= 0 && !is_wanted(alignments->read));
    input->place.line = (uint64_t)alignments->file->lineno;
    if (result == -1 && is_cram(alignments) &&
        cram_eof(alignments->file->fp.cram) == CRAM_LACKS_END_BLOCK)
        LEXER_FAIL(alignments->lexer, "the CRAM data lacks its end block, so it is cut short; "
                                      "download or copy the file again");
    if (result < -1 || (result == -1 && lexer_peek(alignments->lexer) != END_OF_INPUT))
        fail_damaged(alignments, "record");
    if (result < 0 || input->diagnostics->failed || !name_read(alignments))
        return NULL;
    input->place.name = alignments->name;
    advise_on_name(alignments->advice, input, false, false);
    stream->position = 0;
    return &input->place;
}

static bool has_letters(struct record_stream *stream)
{
    return stream->position < (uint64_t)((struct alignments *)stream)->read->core.l_qseq;
}

/* A read on the reverse strand is stored as its reverse complement. */
static size_t take_letters(struct record_stream *stream, uint8_t *letters, size_t room)
{
    static const char complements[] = "=TGKCYSBAWRDMHVN";
    struct alignments *alignments = (struct alignments *)stream;
    const uint8_t *packed = bam_get_seq(alignments->read);
    size_t first = stream->position, last = (size_t)alignments->read->core.l_qseq - 1,
           count = LESSER(room, last + 1 - first);
    if (bam_is_rev(alignments->read))
        for (size_t i = 0; i < count; i++)
            letters[i] = (uint8_t)complements[bam_seqi(packed, last - first - i)];
    else
        for (size_t i = 0; i < count; i++)
            letters[i] = (uint8_t)seq_nt16_str[bam_seqi(packed, first + i)];
    advise_on_letters(alignments->advice, alignments->lexer->kernels, letters, count);
    stream->position += count;
    return count;
}

/* With a sequence's checksum htslib would ask a server for it, and with its location go there. */
static bool forget_locations(sam_hdr_t *header)
{
    for (int i = 0; i < sam_hdr_nref(header); i++) {
        const char *name = sam_hdr_tid2name(header, i);
        if (sam_hdr_remove_tag_id(header, "SQ", "SN", name, "M5") < 0 ||
            sam_hdr_remove_tag_id(header, "SQ", "SN", name, "UR") < 0)
            return false;
    }
    return true;
}

static bool set_reference(struct alignments *alignments)
{
    struct diagnostics *diagnostics = alignments->lexer->input->diagnostics;
    if (access(alignments->reference, R_OK) != 0)
        return fail_system(diagnostics, alignments->reference, "open the --reference");
    char *path = local_path(alignments->reference, "");
    bool is_set =
        allocated(diagnostics, path != NULL) && hts_set_fai_filename(alignments->file, path) == 0;
    free(path);
    return is_set || fail_at(diagnostics, &(struct place){.file = alignments->reference},
                             "cannot use the --reference: it must be plain or BGZF FASTA, with a "
                             ".fai index or a folder in which one can be written");
}

/* It gets no threads: with them, htslib takes a cut container for a clean end. */
static bool prepare_cram(struct alignments *alignments)
{
    htsFile *file = alignments->file;
    if (!forget_locations(cram_fd_get_header(file->fp.cram)) ||
        hts_set_opt(file, CRAM_OPT_REQUIRED_FIELDS, SAM_QNAME | SAM_FLAG | SAM_SEQ) != 0 ||
        hts_set_opt(file, CRAM_OPT_DECODE_MD, 0) != 0)
        return fail_damaged(alignments, "header");
    return !alignments->reference || set_reference(alignments);
}

static bool open_file(struct alignments *alignments)
{
    struct diagnostics *diagnostics = alignments->lexer->input->diagnostics;
    hFILE *stream = (alignments->read = bam_init1()) ? hts_stream_open(alignments->lexer) : NULL;
    if (!allocated(diagnostics, stream != NULL))
        return false;
    errno = 0;
    if (!(alignments->file = hts_hopen(stream, "input", "r"))) {
        hclose_abruptly(stream);
        return fail_damaged(alignments, "header");
    }
    enum htsExactFormat format = alignments->file->format.format;
    if ((format != sam && format != bam && format != cram) ||
        !(alignments->header = sam_hdr_read(alignments->file)))
        return fail_damaged(alignments, "header");
    return format != cram || prepare_cram(alignments);
}

struct record_stream *alignments_open(struct lexer *lexer, struct advice *advice,
                                      const char *format, const char *reference)
{
    struct alignments *alignments = malloc(sizeof *alignments);
    if (!allocated(lexer->input->diagnostics, alignments != NULL))
        return NULL;
    *alignments = (struct alignments){
        {next_record, has_letters, take_letters}, lexer, advice, format, reference};
    lexer->input->place.line = 0;
    if (open_file(alignments))
        return &alignments->stream;
    alignments_close(&alignments->stream);
    return NULL;
}

void alignments_close(struct record_stream *stream)
{
    struct alignments *alignments = (struct alignments *)stream;
    if (!alignments)
        return;
    errno = 0;
    if (alignments->file && hts_close(alignments->file) != 0) {
        alignments->file = NULL;
        fail_damaged(alignments, "data");
    }
    alignments->lexer->input->place.name = NULL;
    bam_destroy1(alignments->read);
    sam_hdr_destroy(alignments->header);
    free(alignments);
}
