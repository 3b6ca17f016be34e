/* An extension ends at a long indel. The letters after its end, in either arm, are then sought
 * further on in the other. Where they stand, a new piece is extended, and a gap joins the two. */
#include "library/reversals/arms.h"

/* A path as it grows rightwards: outwards on the scene's strand, or inwards on the other. */
struct growth {
    struct alignment path;
    ptrdiff_t diagonal; /* at its end */
    ptrdiff_t limit;    /* of its positions */
    bool is_inwards;
    int64_t saved, most_saved; /* by the whole, and by the best of its beginnings */
};

/* How many letters, and how many columns, lie ahead of a cell. Inwards, the arms share them. */
struct room {
    ptrdiff_t letters, columns;
};

static struct room room_at(const struct scene *scene, const struct growth *growth,
                           struct anchor cell)
{
    const struct strand *strand = scene->strand;
    if (!growth->is_inwards)
        return (struct room){growth->limit - cell.position,
                             opposite(strand, cell.position, cell.diagonal) - scene->limits.from};
    const ptrdiff_t right = strand->length - cell.position,
                    left = opposite(strand, right, -cell.diagonal - strand->length);
    return span_length(scene->gaps) ? (struct room){right - scene->gaps.to, scene->gaps.from - left}
                                    : (struct room){right - left, right - left};
}

/* Insertions let the right arm pass the centre, and the end of the left one's letters. */
static ptrdiff_t limit_from(const struct scene *scene, const struct growth *growth,
                            struct anchor cell)
{
    const struct room room = room_at(scene, growth, cell);
    const ptrdiff_t columns =
        growth->is_inwards && !span_length(scene->gaps) ? room.columns / 2 : room.columns;
    return LESSER(growth->limit, cell.position + LESSER(room.letters, columns) + BAND);
}

/* Returns about what the piece saves. One that `resumes` the path may drop by a share of all that
 * has saved. */
static int64_t extend(struct arm_search *search, const struct growth *growth, struct anchor anchor,
                      struct span limits, bool resumes, struct extent *extent)
{
    const struct alignment *path = &growth->path;
    const struct model *model = path->strand->model;
    const struct extension extension = {
        path->strand,
        path->motif,
        anchor,
        limits,
        model->levels[LENIENT],
        .earned = resumes ? growth->most_saved : REVERSAL.head_start * BIT,
        .earned_edits = resumes ? (int64_t)path->edit_count : 0,
        .most_drop = resumes ? INT64_MAX : REVERSAL.most_drop * BIT};
    abelrun_extend(&search->extender, &extension, extent);
    return extent->background - least_cost(model, span_length(extent->best), extent->edits);
}

/* Where the letters or the columns from a position on stand further on in the other. False if
 * nowhere. */
static bool find_piece(const struct scene *scene, const struct growth *growth, ptrdiff_t position,
                       struct anchor *anchor)
{
    const struct alignment *path = &growth->path;
    const struct room room =
        room_at(scene, growth, (struct anchor){position + MOTIF_REACH, growth->diagonal});
    if (room.letters < 0 || room.columns < 0)
        return false;
    const struct kernels *kernels = path->strand->model->settings->kernels;
    const uint8_t *letters = path->strand->letters + position,
                  *columns = path->motif.columns +
                             column_of(position + growth->diagonal, path->motif.period);
    const ptrdiff_t longest =
        LESSER(REVERSAL.longest_indel, REVERSAL.usual_indel + growth->saved / BIT);
    const unsigned least = (unsigned)TUNING.probe_matches;
    /* A microsatellite fits any other of its kind, so it says nothing about an indel. */
    if (kernels->find_best_shift(letters, letters + 1, (size_t)REVERSAL.plain_period, least)
            .matches)
        return false;
    const struct best_shift deleted = kernels->find_best_shift(
                                letters, columns, (size_t)LESSER(longest, room.columns) + 1, least),
                            inserted = kernels->find_best_shift(
                                columns, letters, (size_t)LESSER(longest, room.letters) + 1, least);
    const ptrdiff_t shift =
        deleted.matches >= inserted.matches ? (ptrdiff_t)deleted.shift : -(ptrdiff_t)inserted.shift;
    *anchor =
        (struct anchor){position + MOTIF_REACH / 2 + GREATER(0, -shift), growth->diagonal + shift};
    return deleted.matches || inserted.matches;
}

/* An extension may pass the start of an indel, on letters that nearly fit by chance. So the piece
 * goes back as far as it is exact, and the path gives up the edits that this spares. Returns the
 * path that is left, and sets the diagonal at its end. */
static struct alignment without_overrun(struct alignment path, ptrdiff_t *diagonal,
                                        struct alignment *piece)
{
    ptrdiff_t exact = piece->span.from, before = *diagonal;
    while (exact > path.span.from && fits_at(piece, exact - 1, piece->diagonal))
        exact--;
    for (size_t count = path.edit_count; count--;) {
        const ptrdiff_t end = edit_from(path.edits[count]);
        before -= path.edits[count].shift;
        const ptrdiff_t start = end + GREATER(0, before - piece->diagonal);
        if (start < exact)
            break;
        if (end > (count ? edit_to(path.edits[count - 1]) : path.span.from)) {
            piece->span.from = LESSER(piece->span.from, start);
            path.span.to = end;
            path.edit_count = count;
            *diagonal = before;
        }
    }
    return path;
}

/* Appends what lies past the path's last letter and column. False if nothing does, or if out of
 * memory. */
static bool append_piece(struct arm_search *search, struct scene *scene, struct growth *growth,
                         struct alignment piece)
{
    edit_list *edits = &search->edits;
    ptrdiff_t diagonal = growth->diagonal;
    const struct alignment kept = without_overrun(growth->path, &diagonal, &piece);
    const ptrdiff_t end = kept.span.to, offset = end + diagonal,
                    from = abelrun_skip_to(&piece, offset);
    if (from >= piece.span.to ||
        !note_memory(
            &scene->is_out_of_memory,
            ARRAY_RESERVE(edits, edits->count + (size_t)(from - end) + piece.edit_count + 1)))
        return false;
    edits->count = kept.edit_count;
    for (ptrdiff_t at = end; at < from; at++)
        append_edit(edits, letter_edit(at, true));
    if (from + piece.diagonal > offset)
        append_edit(edits, gap_edit(from, from + piece.diagonal - offset));
    FOR_EACH_EDIT (edit, &piece)
        append_edit(edits, *edit);
    growth->diagonal = abelrun_last_diagonal(&piece);
    return alignment_end(&growth->path, piece.span.to, edits);
}

/* False if it is not taken. A piece may lose a little, as the next may make that good. */
static bool try_piece(struct arm_search *search, struct scene *scene, struct growth *growth,
                      struct anchor anchor, bool resumes)
{
    const ptrdiff_t shift = anchor.diagonal - growth->diagonal;
    const struct span limits = {growth->path.span.to + GREATER(0, -shift),
                                limit_from(scene, growth, anchor)};
    if (limits.to <= anchor.position)
        return false;
    struct extent extent;
    struct alignment piece;
    const int64_t gain = extend(search, growth, anchor, limits, resumes, &extent),
                  saved = growth->saved + gain -
                          indel_price(growth->path.strand->model, llabs(shift)) -
                          (extent.best.from - limits.from) * BIT;
    if (gain < REVERSAL.seed_bits * BIT ||
        saved <= growth->most_saved - REVERSAL.head_start * BIT ||
        !note_memory(
            &scene->is_out_of_memory,
            abelrun_trace(&search->extender, (struct span){limits.from, extent.best.to}, &piece)) ||
        !append_piece(search, scene, growth, piece))
        return false;
    growth->most_saved = GREATER(growth->most_saved, saved);
    growth->saved = saved;
    return true;
}

/* False if the path does not go on. Where no long indel has ended it, a stretch of errors has,
 * which only strong arms outweigh. Weak ones are mostly chance, and get fewer tries. */
static bool add_piece(struct arm_search *search, struct scene *scene, struct growth *growth)
{
    const ptrdiff_t end = growth->path.span.to,
                    probes = growth->most_saved >= REVERSAL.long_arm_bits * BIT
                                 ? REVERSAL.most_probes
                                 : LESSER(REVERSAL.probes,
                                          growth->most_saved / (REVERSAL.bridging_bits * BIT / 2));
    const bool is_strong = growth->most_saved >= TUNING.drop_share * (REVERSAL.most_drop * BIT);
    struct anchor anchor;
    for (ptrdiff_t probe = 0; probe < probes; probe++)
        if (find_piece(scene, growth, end + probe * (probe + REVERSAL.probes) * REVERSAL.probe_step,
                       &anchor) &&
            (is_strong || llabs(anchor.diagonal - growth->diagonal) >= REVERSAL.long_indel) &&
            try_piece(search, scene, growth, anchor, false))
            return true;
    return is_strong &&
           try_piece(search, scene, growth, (struct anchor){end, growth->diagonal}, true);
}

static bool add_pieces(struct arm_search *search, struct scene *scene, struct growth *growth)
{
    edit_list *edits = &search->edits;
    if (!ARRAY_RESERVE(edits, growth->path.edit_count + 1))
        return false;
    edits->count = growth->path.edit_count;
    growth->path.edits =
        memcpy(edits->items, growth->path.edits, edits->count * sizeof *edits->items);
    for (int way = 0; way < 2; way++) {
        growth->diagonal = abelrun_last_diagonal(&growth->path);
        growth->saved = growth->most_saved = GREATER(growth->saved, growth->most_saved);
        while (add_piece(search, scene, growth))
            continue;
        abelrun_alignment_mirror(&growth->path);
        growth->is_inwards = true;
        growth->limit = scene->strand->length - scene->limits.from;
    }
    return !scene->is_out_of_memory;
}

bool abelrun_grow_arms(struct arm_search *search, struct scene *scene, struct span seed,
                       ptrdiff_t word_length, struct span *tried, struct alignment *path)
{
    const struct strand *strand = scene->strand;
    const ptrdiff_t sum = seed.from + seed.to, centre = (sum + 1) / 2;
    const struct anchor anchor = {GREATER(centre, seed.to - word_length / 2),
                                  strand->length + SPARE_COLUMNS - sum};
    struct growth growth = {
        {strand,
         {(uint32_t)(strand->length + 2 * SPARE_COLUMNS), scene->turned->letters - SPARE_COLUMNS,
          other_strand(scene->turned)->letters - SPARE_COLUMNS}},
        .limit = LESSER(scene->limits.to, anchor.position + scene->longest_unit)};
    const struct span limits = {GREATER(scene->limits.from, innermost(scene, sum) - BAND),
                                limit_from(scene, &growth, anchor)};
    struct extent extent;
    growth.saved = extend(search, &growth, anchor, limits, false, &extent);
    *tried = (struct span){sum - extent.best.to, extent.best.to};
    if (growth.saved < TUNING.locus_bits * BIT)
        return false;
    /* Letters nearer the centre may pay for a shorter spacer, or be needed for one. */
    const ptrdiff_t from = GREATER(
        limits.from, LESSER(extent.best.from, centre + scene->longest_spacer / 2) - BAND / 2);
    if (!note_memory(
            &scene->is_out_of_memory,
            abelrun_trace(&search->extender, (struct span){from, extent.best.to}, &growth.path) &&
                (growth.saved < REVERSAL.bridging_bits * BIT ||
                 add_pieces(search, scene, &growth))))
        return false;
    *path = growth.path;
    if (path->span.to > tried->to)
        *tried = (struct span){opposite(strand, path->span.to, abelrun_last_diagonal(path)),
                               path->span.to};
    return true;
}

void abelrun_arm_search_free(struct arm_search *search)
{
    abelrun_extender_free(&search->extender);
    free(search->edits.items);
    price_sums_free(&search->left_prices);
}
