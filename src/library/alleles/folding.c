#include "library/alleles/folding.h"

static bool append_text(struct folder *folder, const char *text, size_t length)
{
    if (!ARRAY_RESERVE(&folder->structure, folder->structure.count + length + 1))
        return false;
    memcpy(folder->structure.items + folder->structure.count, text, length);
    folder->structure.items[folder->structure.count += length] = '\0';
    return true;
}

/* A part is folded as a locus would be. Returns the letters of its longest row, or -1 if out of
 * memory. */
static int64_t fold_part(struct folder *folder, const struct part *part, const char *letters)
{
    const struct model *model = part->alignment.strand->model;
    const struct locus locus = {given_candidate(part->alignment, part->track->given), 0,
                                &(struct section){0}, 1};
    folder->line.model = model;
    folder->line.keeps_alignment = true;
    abelrun_line_begin(&folder->line, &locus.part, 0, 0, 0);
    if (folder->line.is_out_of_memory)
        return -1;
    abelrun_line_extend(&folder->line, &locus);
    abelrun_run run;
    abelrun_alignment alignment;
    return abelrun_result_of(&folder->reporter, &folder->line, &run, &alignment) &&
                   abelrun_find_rows(&folder->rows, &run, &alignment, letters,
                                     &model->settings->alphabet) &&
                   append_text(folder, folder->rows.structure.items,
                               strlen(folder->rows.structure.items))
               ? (int64_t)(folder->rows.pure * run.period)
               : -1;
}

bool abelrun_fold_allele(struct folder *folder, const struct part *parts, const char *letters,
                         size_t count, struct allele *allele)
{
    size_t done = folder->structure.count = 0;
    for (size_t i = 0; i < allele->part_count; i++) {
        const struct allele_part *listed = &allele->parts[i];
        const int64_t longest_row = append_text(folder, letters + done, listed->start - done)
                                        ? fold_part(folder, &parts[i], letters + listed->start)
                                        : -1;
        if (longest_row < 0)
            return false;
        const uint64_t pure = (uint64_t)longest_row / strlen(allele->motifs[listed->motif].text);
        allele->pure = GREATER(allele->pure, pure);
        done = listed->end;
    }
    const bool has_memory = append_text(folder, letters + done, count - done);
    allele->structure = folder->structure.items;
    return has_memory;
}

void abelrun_folder_free(struct folder *folder)
{
    free(folder->structure.items);
    abelrun_line_free(&folder->line);
    abelrun_reporter_free(&folder->reporter);
    abelrun_rows_free(&folder->rows);
}
