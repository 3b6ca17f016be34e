/* BAM and CRAM, which htslib decodes. */
#include <errno.h>
#include <htslib/cram.h>

#include "program/input/alignment_file.h"
#include "program/input/hts_stream.h"
#include "program/input/reference.h"

#define CRAM_LACKS_END_BLOCK 2 /* from cram_eof() */

/* Only what htslib needs: the names and lengths of sequences, and the ids of groups. */
static sam_hdr_t *bare_header(sam_hdr_t *header)
{
    kstring_t text = KS_INITIALIZE;
    bool is_written = kputs("@HD\tVN:1.6\n", &text) >= 0;
    for (int i = 0; is_written && i < sam_hdr_nref(header); i++)
        is_written = ksprintf(&text, "@SQ\tSN:%s\tLN:%" PRIhts_pos "\n",
                              sam_hdr_tid2name(header, i), sam_hdr_tid2len(header, i)) >= 0;
    for (int i = 0, groups = sam_hdr_count_lines(header, "RG"); is_written && i < groups; i++)
        is_written = ksprintf(&text, "@RG\tID:%s\n", sam_hdr_line_name(header, "RG", i)) >= 0;
    sam_hdr_t *bare = is_written ? sam_hdr_parse(text.l, text.s) : NULL;
    ks_free(&text);
    return bare;
}

/* With a sequence's checksum htslib would ask a server for it, and with its location go there. So
 * htslib never sees the file's own header. */
static bool hide_header(cram_fd *cram)
{
    sam_hdr_t *own = cram_fd_get_header(cram), *bare = bare_header(own);
    if (bare) {
        cram_fd_set_header(cram, bare);
        sam_hdr_destroy(own);
    }
    return bare != NULL;
}

/* It gets no threads: with them, htslib takes a cut container for a clean end. */
static bool prepare_cram(struct alignment_file *file)
{
    /* Where names were not kept, mates get the same one only if their links are decoded. */
    const int fields = SAM_QNAME | SAM_RNEXT | SAM_PNEXT | SAM_TLEN | SAM_FLAG | SAM_RNAME |
                       SAM_POS | SAM_CIGAR | SAM_SEQ |
                       (file->needs_tags ? SAM_MAPQ | SAM_AUX | SAM_RGAUX : 0);
    if (!hide_header(file->binary->fp.cram) ||
        hts_set_opt(file->binary, CRAM_OPT_REQUIRED_FIELDS, fields) != 0 ||
        hts_set_opt(file->binary, CRAM_OPT_DECODE_MD, 0) != 0)
        return fail_damaged(file, "header");
    return !file->reference || give_reference_to_htslib(file);
}

bool bam_file_open(struct alignment_file *file)
{
    file->lexer->input->place.line = 0;
    hFILE *stream = hts_stream_open(file->lexer);
    if (!require_memory(file->lexer->input->diagnostics, stream != NULL))
        return false;
    errno = 0;
    if (!(file->binary = hts_hopen(stream, "input", "r"))) {
        hclose_abruptly(stream);
        return fail_damaged(file, "header");
    }
    return bam_file_begin(file);
}

static void keep_needed_lines(struct alignment_file *file)
{
    sam_hdr_t *header = file->header;
    header->l_text = 0;
    if (!header->text)
        return;
    for (char *line = header->text, *next = NULL; *line; line = next) {
        const size_t length = strcspn(line, "\n"), whole = length + (line[length] != '\0');
        next = line + whole;
        line[length] = '\0';
        if (is_needed_header_line(file, line)) {
            line[length] = whole > length ? '\n' : '\0';
            memmove(header->text + header->l_text, line, whole);
            header->l_text += whole;
        }
    }
    header->text[header->l_text] = '\0';
}

bool bam_file_begin(struct alignment_file *file)
{
    if (file->binary->format.format != (file->type == FILE_BAM ? bam : cram) ||
        !(file->header = sam_hdr_read(file->binary)))
        return fail_damaged(file, "header");
    if (file->type == FILE_CRAM)
        return prepare_cram(file);
    keep_needed_lines(file);
    return true;
}

bool bam_file_unpack(struct alignment_file *file)
{
    size_t length = (size_t)file->read->core.l_qseq;
    if (!require_memory(file->lexer->input->diagnostics,
                        ks_resize(&file->letters, length + 1) == 0))
        return false;
    const uint8_t *packed = bam_get_seq(file->read);
    char *letters = file->letters.s;
    /* A byte holds two letters. */
    for (size_t pair = 0; !file->pairs[UINT8_MAX][0]; pair++)
        memcpy(file->pairs[pair], (char[]){seq_nt16_str[pair >> 4], seq_nt16_str[pair & 15]}, 2);
#pragma GCC unroll 8
    for (size_t i = 0; i < (length + 1) / 2; i++)
        memcpy(letters + 2 * i, file->pairs[packed[i]], 2);
    file->letters.l = length;
    return true;
}

bool bam_file_next(struct alignment_file *file)
{
    errno = 0;
    int result = sam_read1(file->binary, file->header, file->read);
    if (result >= 0)
        return true;
    if (result == -1 && file->type == FILE_CRAM &&
        cram_eof(file->binary->fp.cram) == CRAM_LACKS_END_BLOCK)
        LEXER_FAIL(file->lexer, "the CRAM data lacks its end block, so it is cut short; download "
                                "or copy the file again");
    if (result < -1 || lexer_peek(file->lexer) != END_OF_INPUT)
        fail_damaged(file, "record");
    return false;
}

void bam_file_close(struct alignment_file *file)
{
    errno = 0;
    bool is_closed = !file->binary || hts_close(file->binary) == 0;
    file->binary = NULL;
    if (!is_closed)
        fail_damaged(file, "data");
}

void alignment_file_release(struct alignment_file *file)
{
    bam_file_close(file);
    bam_destroy1(file->read);
    sam_hdr_destroy(file->header);
    ks_free(&file->letters);
    ks_free(&file->line);
}
