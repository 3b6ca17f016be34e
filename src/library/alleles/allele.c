/* An allele is parsed in three steps: its letters are aligned to motifs, the best parts of those
 * alignments are chosen, and the copies in each part are counted. */
#include "library/alleles/allele.h"

#include "library/alleles/division.h"
#include "library/alleles/folding.h"
#include "library/alleles/tracks.h"

struct allele_parser {
    struct track_layer layer;

    /* The locus at hand. Its structure has segments only if it spells a spacer out. */
    uint64_t locus_length;
    ARRAY(char) structure;
    ARRAY(struct segment) segments;

    /* The allele at hand. */
    ARRAY(struct span) pieces; /* the letters between its spacers */
    part_list parts;
    ARRAY(struct allele_part) listed;

    struct division_room division_room;
    struct part_chooser chooser;
    struct folder folder;
};

bool abelrun_allele_set_locus(struct allele_parser *parser, struct locus_model locus)
{
    const size_t size = strlen(locus.structure) + 1;
    parser->locus_length = locus.length;
    parser->segments.count = 0;
    if (!ARRAY_RESERVE(&parser->structure, size) || !ARRAY_RESERVE(&parser->segments, size))
        return false;
    for (const char *at = memcpy(parser->structure.items, locus.structure, size); *at;) {
        const bool is_motif = *at == '(';
        const size_t length = strcspn(at += is_motif, "()");
        parser->segments.items[parser->segments.count++] =
            is_motif ? (struct segment){SEGMENT_LOCUS, .motifs = at, .motifs_length = length}
                     : (struct segment){SEGMENT_SPACER, at, length};
        at += length + is_motif;
    }
    return abelrun_set_known_motifs(&parser->layer, locus.motifs);
}

/* A spacer is there if most of it is, and the motif before it does not fit its letters better. */
static bool has_spacer(struct allele_parser *parser, const struct segment *spacer,
                       const char *letters, bool *has_memory)
{
    struct segment copies = spacer > parser->segments.items ? spacer[-1] : (struct segment){0};
    copies.bases = letters + spacer->start;
    copies.length = spacer->end - spacer->start;
    *has_memory &= abelrun_follow_motifs(&parser->division_room, &copies, false);
    return 2 * copies.length > spacer->length &&
           (copies.end < copies.length || spacer->bits >= copies.bits);
}

static bool find_pieces(struct allele_parser *parser, const char *letters, size_t count,
                        bool has_spacers)
{
    struct division division = {letters, count, parser->segments.items, parser->segments.count};
    if (!ARRAY_RESERVE(&parser->pieces, division.segment_count + 1) ||
        (has_spacers && abelrun_can_divide(&division) &&
         !abelrun_divide(&parser->division_room, &division)))
        return false;
    bool has_memory = true;
    struct span *piece = parser->pieces.items;
    piece->from = 0;
    for (const struct segment *each = division.segments; division.reached--; each++) {
        if (each->kind == SEGMENT_SPACER && has_spacer(parser, each, letters, &has_memory)) {
            piece++->to = (ptrdiff_t)each->start;
            piece->from = (ptrdiff_t)each->end;
        }
    }
    piece->to = (ptrdiff_t)count;
    parser->pieces.count = (size_t)(piece + 1 - parser->pieces.items);
    return has_memory;
}

static bool choose_parts(struct allele_parser *parser, bool is_open)
{
    parser->parts.count = 0;
    for (size_t i = 0; i < parser->pieces.count; i++)
        if (!abelrun_choose_parts(&parser->chooser, &parser->layer.tracks, parser->pieces.items[i],
                                  is_open, &parser->parts))
            return false;
    return true;
}

static bool explain_by_known(struct allele_parser *parser, const char *letters, size_t count,
                             bool is_open)
{
    return abelrun_lay_known_tracks(&parser->layer, letters, count, is_open) &&
           find_pieces(parser, letters, count, !is_open && parser->segments.count) &&
           choose_parts(parser, is_open);
}

static bool explain_by_others(struct allele_parser *parser, const char *letters, bool is_open)
{
    struct track_layer *layer = &parser->layer;
    const size_t known_tracks = layer->tracks.count;
    return abelrun_lay_other_tracks(layer, letters, &parser->parts) &&
           (layer->tracks.count == known_tracks || choose_parts(parser, is_open));
}

/* The columns that a part passes. A copy that an end cuts is made whole if most of it is there,
 * except next to unrelated letters, which may go on with it by chance. */
static uint64_t count_columns(const struct alignment *part, bool may_round_start,
                              bool may_round_end)
{
    const ptrdiff_t period = part->motif.period;
    /* In a motif of two letters, a lost letter looks just like an added one. */
    const ptrdiff_t columns =
        span_length(part->span) + (period > 2 ? abelrun_last_diagonal(part) - part->diagonal : 0);
    if (2 * columns <= period)
        return 0;
    const ptrdiff_t before = column_of(part->span.from + part->diagonal, part->motif.period),
                    after = column_of(-before - columns, part->motif.period);
    return (uint64_t)(columns + (may_round_start && 2 * before < period) * before +
                      (may_round_end && 2 * after < period) * after);
}

static struct span without_edits_near_ends(const struct alignment *part, struct span span)
{
    const struct edit *first = part->edits, *end = first + part->edit_count;
    for (const struct edit *edit = first; edit < end && edit_from(*edit) < span.from + FIRM_LETTERS;
         edit++)
        span.from = GREATER(span.from, edit_to(*edit));
    for (; end > first && edit_to(end[-1]) > span.to - FIRM_LETTERS; end--)
        span.to = LESSER(span.to, edit_from(end[-1]));
    return span;
}

/* An N fits any motif, so it is no better evidence than an edit. */
static struct span firm_span(const struct alignment *part)
{
    const uint8_t *letters = part->strand->letters;
    for (struct span span = part->span;;) {
        const struct span clean = span = without_edits_near_ends(part, span);
        for (ptrdiff_t at = span.from; at < LESSER(span.from + FIRM_LETTERS, part->span.to); at++)
            span.from = letters[at] == OUTSIDE ? at + 1 : span.from;
        for (ptrdiff_t at = span.to; at > GREATER(span.to - FIRM_LETTERS, part->span.from); at--)
            span.to = letters[at - 1] == OUTSIDE ? at - 1 : span.to;
        if (span.from == clean.from && span.to == clean.to)
            return span;
    }
}

static bool list_parts(struct allele_parser *parser, ptrdiff_t count)
{
    struct allele_motif *motifs = parser->layer.motifs.items;
    const struct part *parts = parser->parts.items;
    if (!ARRAY_RESERVE(&parser->listed, parser->parts.count))
        return false;
    for (size_t i = 0; i < parser->layer.motifs.count; i++)
        motifs[i].copies = 0;
    for (size_t i = 0; i < parser->parts.count; i++) {
        const struct span span = parts[i].alignment.span, firm = firm_span(&parts[i].alignment);
        const ptrdiff_t before = i ? parts[i - 1].alignment.span.to : 0,
                        after =
                            i + 1 < parser->parts.count ? parts[i + 1].alignment.span.from : count;
        const uint32_t index = parts[i].track->given->index;
        const int64_t saving = abelrun_part_saving(&parts[i]);
        motifs[index].copies +=
            count_columns(&parts[i].alignment, before == span.from, after == span.to) /
            strlen(motifs[index].text);
        parser->listed.items[i] = (struct allele_part){(uint32_t)span.from,
                                                       (uint32_t)span.to,
                                                       (uint32_t)firm.from,
                                                       (uint32_t)firm.to,
                                                       index,
                                                       (uint32_t)(GREATER(saving, 0) / BIT)};
    }
    return true;
}

/* A motif that was proposed in vain is not named. */
static void drop_unused_motifs(struct allele_parser *parser)
{
    struct track_layer *layer = &parser->layer;
    size_t kept = layer->known_count;
    for (size_t index = kept; index < layer->motifs.count; index++) {
        bool is_used = false;
        for (size_t i = 0; i < parser->parts.count; i++) {
            if (parser->listed.items[i].motif == index) {
                parser->listed.items[i].motif = (uint32_t)kept;
                is_used = true;
            }
        }
        if (is_used)
            layer->motifs.items[kept++] = layer->motifs.items[index];
    }
    layer->motifs.count = kept;
}

static bool describe(struct allele_parser *parser, size_t count, struct allele *allele)
{
    const struct track_layer *layer = &parser->layer;
    if (!list_parts(parser, (ptrdiff_t)count))
        return false;
    drop_unused_motifs(parser);
    *allele = (struct allele){layer->motifs.items, layer->motifs.count, layer->known_count,
                              parser->listed.items, parser->parts.count};
    return true;
}

bool abelrun_parse_allele(struct allele_parser *parser, const char *letters, size_t count,
                          bool folds_rows, struct allele *allele)
{
    if (!explain_by_known(parser, letters, count, false) ||
        !explain_by_others(parser, letters, false))
        return false;
    abelrun_drop_islands(&parser->parts, (struct span){0, (ptrdiff_t)count}, parser->locus_length);
    return describe(parser, count, allele) &&
           (!folds_rows ||
            abelrun_fold_allele(&parser->folder, parser->parts.items, letters, count, allele));
}

bool abelrun_find_parts(struct allele_parser *parser, const char *letters, size_t count,
                        bool seeks_others, struct allele *allele)
{
    return explain_by_known(parser, letters, count, true) &&
           (!seeks_others || explain_by_others(parser, letters, true)) &&
           describe(parser, count, allele);
}

struct allele_parser *abelrun_allele_parser_new(const abelrun_options *options)
{
    struct allele_parser *parser = calloc(1, sizeof *parser);
    if (parser && abelrun_track_layer_init(&parser->layer, options))
        return parser;
    abelrun_allele_parser_free(parser);
    return NULL;
}

void abelrun_allele_parser_free(struct allele_parser *parser)
{
    if (!parser)
        return;
    abelrun_track_layer_free(&parser->layer);
    free(parser->structure.items);
    free(parser->segments.items);
    free(parser->pieces.items);
    free(parser->parts.items);
    free(parser->listed.items);
    abelrun_division_room_free(&parser->division_room);
    abelrun_part_chooser_free(&parser->chooser);
    abelrun_folder_free(&parser->folder);
    free(parser);
}
