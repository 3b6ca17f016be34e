#include "program/input/alignment_file.h"

#include <errno.h>

#include "program/support/text.h"

/* htslib tells why it failed only in its log. */
bool fail_damaged(const struct alignment_file *file, const char *part)
{
    struct lexer *lexer = file->lexer;
    if (!require_memory(lexer->input->diagnostics, errno != ENOMEM))
        return false;
    if (file->type != FILE_CRAM || !file->binary || sam_hdr_nref(file->header) <= 0)
        return LEXER_FAIL(lexer, "the %s %s is cut short or not valid",
                          alignment_format_name(file->type), part);
    if (file->reference)
        return LEXER_FAIL(lexer,
                          "cannot decode the CRAM %s: --reference %s is not the one that it was "
                          "written with, or the file is cut short or corrupt",
                          part, shortened(file->reference).text);
    return LEXER_FAIL(lexer,
                      "cannot decode the CRAM %s: it needs its reference, so give --reference "
                      "FASTA; or else the file is cut short or corrupt",
                      part);
}

bool is_needed_header_line(const struct alignment_file *file, const char *line)
{
    return starts_with(line, "@SQ") ||
           (file->needs_tags && starts_with(line, "@RG\t") && strstr(line, "\tID:"));
}

bool is_circular(const struct alignment_file *file, int sequence)
{
    kstring_t topology = KS_INITIALIZE;
    const bool is_so = sam_hdr_find_tag_pos(file->header, "SQ", sequence, "TP", &topology) == 0 &&
                       strcmp(topology.s, "circular") == 0;
    ks_free(&topology);
    return is_so;
}
