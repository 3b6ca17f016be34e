#include "library/run_kinds/tandem_cover.h"

#include "library/common/defaults.h"

static const struct finder_type *const loci_type = &abelrun_loci_finder;

/* A locus that is still open comes again as it grows, and only its new letters are added. */
static int add_locus(const abelrun_run *locus, void *context)
{
    struct tandem_cover *cover = context;
    struct covered added = {cover->origin + locus->start, cover->origin + locus->end,
                            locus->period};
    if (cover->stretches.count)
        added.start = GREATER(added.start, cover->stretches.items[cover->stretches.count - 1].end);
    return locus->kind == ABELRUN_KIND_TANDEM && added.start < added.end &&
           !ARRAY_PUSH(&cover->stretches, added);
}

static bool is_of_interest(void *context, uint64_t from, uint64_t to)
{
    const struct tandem_cover *cover = context;
    return cover->interest.covers(cover->interest.context, cover->origin + from,
                                  cover->origin + to);
}

abelrun_status abelrun_cover_init(struct tandem_cover *cover, uint32_t longest_period,
                                  struct interest interest, const abelrun_options *options)
{
    abelrun_options plain = abelrun_options_in_full(NULL);
    plain.letters = options->letters;
    plain.skip_masked = options->skip_masked;
    plain.engine = options->engine == ABELRUN_ENGINE_PAPER ? ABELRUN_ENGINE_AUTO : options->engine;
    plain.min_score = LOCI_MIN_SCORE;
    const abelrun_status status = abelrun_settings_init(&cover->settings, &plain);
    if (status != ABELRUN_OK)
        return status;
    cover->loci =
        abelrun_finder_new(loci_type, &cover->settings, (struct receiver){add_locus, cover});
    if (!cover->loci)
        return ABELRUN_NO_MEMORY;
    cover->interest = interest;
    cover->loci->passed_on = UINT64_MAX;
    const abelrun_period_range periods = {1, longest_period};
    return loci_type->init(
        cover->loci, &(struct loci_question){{&periods, 1}, .interest = {is_of_interest, cover}},
        &plain);
}

abelrun_status abelrun_cover_finish(struct tandem_cover *cover)
{
    const abelrun_status status = loci_type->finish(cover->loci);
    cover->blind_reach = LESSER(cover->blind_reach, cover->position);
    loci_type->reset(cover->loci);
    cover->known = cover->position;
    return stopped_for_memory(status);
}

static abelrun_status feed_record(struct tandem_cover *cover, const char *letters, size_t count)
{
    abelrun_status status = ABELRUN_OK;
    for (size_t done = 0, taken = 0; done < count && status == ABELRUN_OK; done += taken)
        status = loci_type->feed(cover->loci, letters + done, count - done, &taken);
    cover->position += count;
    if (!cover->origin)
        cover->blind_reach = cover->loci->blind_reach;
    return stopped_for_memory(status);
}

abelrun_status abelrun_cover_feed(struct tandem_cover *cover, const char *letters, size_t count,
                                  bool began_midway)
{
    abelrun_status status = ABELRUN_OK;
    for (const char *end = letters + count; letters < end && status == ABELRUN_OK;) {
        const char *line_end = memchr(letters, '\n', (size_t)(end - letters));
        cover->loci->began_midway = began_midway && !cover->origin;
        status = feed_record(cover, letters, (size_t)((line_end ? line_end : end) - letters));
        if (line_end && status == ABELRUN_OK) {
            status = abelrun_cover_finish(cover);
            cover->origin = ++cover->position;
        }
        letters = line_end ? line_end + 1 : end;
    }
    /* The runs inside a satellite need not wait for its end. */
    abelrun_run open;
    const bool is_open = status == ABELRUN_OK && abelrun_open_locus(cover->loci, &open);
    cover->known = cover->origin + (is_open ? open.end : loci_type->settled(cover->loci));
    return is_open && add_locus(&open, cover) ? ABELRUN_NO_MEMORY : status;
}

bool abelrun_covers_half(const struct tandem_cover *cover, const abelrun_run *run,
                         uint32_t longest_period)
{
    const struct covered *stretches = cover->stretches.items;
    size_t next;
    FIRST_WHERE(next, cover->first, cover->stretches.count, stretches[next].end > run->start);
    uint64_t letters = 0;
    for (; next < cover->stretches.count && stretches[next].start < run->end; next++)
        if (stretches[next].period <= longest_period)
            letters +=
                LESSER(stretches[next].end, run->end) - GREATER(stretches[next].start, run->start);
    return 2 * letters >= run->end - run->start;
}

/* The last stretch stays, since add_locus() goes on from its end. */
void abelrun_cover_forget(struct tandem_cover *cover, uint64_t position)
{
    while (cover->first + 1 < cover->stretches.count &&
           cover->stretches.items[cover->first].end <= position)
        cover->first++;
    ARRAY_COMPACT(&cover->stretches, &cover->first);
}

void abelrun_cover_reset(struct tandem_cover *cover)
{
    loci_type->reset(cover->loci);
    cover->origin = cover->position = cover->known = cover->stretches.count = cover->first = 0;
    cover->blind_reach = NO_HANDOVER;
}

void abelrun_cover_free(struct tandem_cover *cover)
{
    abelrun_finder_free(loci_type, cover->loci);
    free(cover->stretches.items);
}
