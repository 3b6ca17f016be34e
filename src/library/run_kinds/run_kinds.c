/* A finder of runs and a finder of loci read the same letters. An exact run is passed on at once.
 * Any other waits until the loci are known up to its end. Loci are sought only where such a run
 * lies, or may yet be found.
 *
 * Longer units would hide loci that the default search finds. So runs with periods beyond the
 * default's have a second finder of loci, and no run's kind depends on the other periods. */
#include "library/run_kinds/run_kinds.h"

#include "library/common/defaults.h"
#include "library/common/kinds.h"
#include "library/run_kinds/exactness.h"
#include "library/run_kinds/tandem_cover.h"

/* Letters in one step, which keeps them in the cache from one finder to the next. */
#define STEP ((size_t)1 << 16)

/* Waiting runs. With more, nearly every island has one, and it is quicker not to look. */
#define MOST_LOOKED_AT 256

struct kinds_question {
    const struct finder_type *type;
    const void *question;
};

struct kinds_finder {
    struct finder finder;
    const struct finder_type *runs_type;
    struct finder *runs;
    struct exactness exactness;
    struct tandem_cover covers[2]; /* of the default periods, and of all that a run may have */
    size_t cover_count;

    ARRAY(abelrun_run) found;   /* in the step at hand */
    ARRAY(abelrun_run) waiting; /* for the loci */
    uint64_t earliest;          /* start among those */
    uint64_t known;             /* the sum of the covers' own, when those were last looked at */
    uint64_t doubtful_reach;    /* of the runs that overlap loci which may be wrong */
};

static int take_run(const abelrun_run *run, void *context)
{
    return !ARRAY_PUSH(&((struct kinds_finder *)context)->found, *run);
}

static uint64_t covers_blind_reach(const struct kinds_finder *self)
{
    return GREATER(self->covers[0].blind_reach, self->covers[self->cover_count - 1].blind_reach);
}

static bool is_of_its_composition(const struct settings *settings, const abelrun_run *run)
{
    uint32_t counts[ABELRUN_LETTERS];
    counts_by_code(&settings->alphabet, &run->vector, counts);
    return abelrun_own_tenths(&settings->scorer, counts, run->copies) <
           least_tenths(SHUFFLED_RUN_MIN_SCORE);
}

/* Of a run that is not exact. ABELRUN_KIND_RUN while the loci around it are unknown. */
static abelrun_kind kind_by_loci(const struct kinds_finder *self, const abelrun_run *run)
{
    for (size_t i = 0; i <= (size_t)(run->period > LOCI_LONGEST_PERIOD); i++) {
        if (run->end > self->covers[i].known)
            return ABELRUN_KIND_RUN;
        if (abelrun_covers_half(&self->covers[i], run, GREATER(run->period, LOCI_LONGEST_PERIOD)))
            return ABELRUN_KIND_TANDEM;
    }
    return is_of_its_composition(self->finder.settings, run) ? ABELRUN_KIND_COMPOSITION
                                                             : ABELRUN_KIND_SHUFFLED;
}

static abelrun_status pass_on_exact(struct kinds_finder *self)
{
    abelrun_status status = ABELRUN_OK;
    for (size_t i = 0; i < self->found.count && status == ABELRUN_OK; i++) {
        abelrun_run *run = &self->found.items[i];
        if (abelrun_is_exact(&self->exactness, run)) {
            run->run_kind = ABELRUN_KIND_EXACT;
            status = deliver(&self->finder.receiver, run);
        } else {
            self->earliest = LESSER(self->earliest, run->start);
            status = ARRAY_PUSH(&self->waiting, *run) ? ABELRUN_OK : ABELRUN_NO_MEMORY;
        }
    }
    self->found.count = 0;
    return status;
}

static bool needs_loci(void *context, uint64_t from, uint64_t to)
{
    const struct kinds_finder *self = context;
    bool is_needed =
        self->runs_type->settled(self->runs) < to || self->waiting.count > MOST_LOOKED_AT;
    for (size_t i = 0; i < self->waiting.count && !is_needed; i++)
        is_needed = self->waiting.items[i].start < to && from < self->waiting.items[i].end;
    return is_needed;
}

/* Delivers the waiting runs whose loci are known by now. */
static abelrun_status pass_on_others(struct kinds_finder *self)
{
    size_t kept = 0;
    self->earliest = UINT64_MAX;
    abelrun_status status = ABELRUN_OK;
    for (size_t i = 0; i < self->waiting.count && status == ABELRUN_OK; i++) {
        abelrun_run *run = &self->waiting.items[i];
        if (!(run->run_kind = kind_by_loci(self, run))) {
            self->earliest = LESSER(self->earliest, run->start);
            self->waiting.items[kept++] = *run;
            continue;
        }
        if (run->start < covers_blind_reach(self))
            self->doubtful_reach = GREATER(self->doubtful_reach, run->end);
        status = deliver(&self->finder.receiver, run);
    }
    self->waiting.count = kept;
    return status;
}

static uint64_t settled(const struct finder *finder)
{
    const struct kinds_finder *self = (const struct kinds_finder *)finder;
    const uint64_t found = self->runs_type->settled(self->runs);
    return LESSER(found, self->earliest);
}

static void note_progress(struct kinds_finder *self)
{
    struct finder *finder = &self->finder;
    const uint64_t passed = settled(finder), blind = covers_blind_reach(self);
    if (passed >= blind)
        finder->blind_reach =
            GREATER(GREATER(blind, self->doubtful_reach), self->runs->blind_reach);
    finder->steps = self->runs->steps;
    for (size_t i = 0; i < self->cover_count; i++) {
        abelrun_cover_forget(&self->covers[i], passed);
        finder->steps += self->covers[i].loci->steps;
    }
}

static abelrun_status feed(struct finder *finder, const char *letters, size_t count, size_t *taken)
{
    struct kinds_finder *self = (struct kinds_finder *)finder;
    const uint64_t found = self->runs_type->settled(self->runs);
    abelrun_status status =
        stopped_for_memory(self->runs_type->feed(self->runs, letters, LESSER(count, STEP), taken));
    if (status == ABELRUN_OK)
        status = abelrun_exactness_add(&self->exactness, letters, *taken, found)
                     ? pass_on_exact(self)
                     : ABELRUN_NO_MEMORY;
    for (size_t i = 0; i < self->cover_count && status == ABELRUN_OK; i++)
        status = abelrun_cover_feed(&self->covers[i], letters, *taken, finder->began_midway);
    const uint64_t known = self->covers[0].known + self->covers[1].known;
    if (status == ABELRUN_OK && known != self->known)
        status = pass_on_others(self);
    self->known = known;
    note_progress(self);
    return status;
}

static abelrun_status finish(struct finder *finder)
{
    struct kinds_finder *self = (struct kinds_finder *)finder;
    abelrun_status status = stopped_for_memory(self->runs_type->finish(self->runs));
    status = status == ABELRUN_OK ? pass_on_exact(self) : status;
    for (size_t i = 0; i < self->cover_count && status == ABELRUN_OK; i++)
        status = abelrun_cover_finish(&self->covers[i]);
    return status == ABELRUN_OK ? pass_on_others(self) : status;
}

static void reset(struct finder *finder)
{
    struct kinds_finder *self = (struct kinds_finder *)finder;
    self->runs_type->reset(self->runs);
    abelrun_exactness_reset(&self->exactness);
    for (size_t i = 0; i < self->cover_count; i++)
        abelrun_cover_reset(&self->covers[i]);
    self->found.count = self->waiting.count = self->known = self->doubtful_reach = 0;
    self->earliest = UINT64_MAX;
    finder->blind_reach = NO_HANDOVER;
}

static abelrun_status init(struct finder *finder, const void *question,
                           const abelrun_options *options)
{
    struct kinds_finder *self = (struct kinds_finder *)finder;
    const struct kinds_question *asked = question;
    if (options->run_kinds & ~ABELRUN_ALL_RUN_KINDS)
        return ABELRUN_BAD_ARGUMENT;
    self->runs_type = asked->type;
    self->runs =
        abelrun_finder_new(asked->type, finder->settings, (struct receiver){take_run, self});
    if (!self->runs)
        return ABELRUN_NO_MEMORY;
    abelrun_status status = asked->type->init(self->runs, asked->question, options);
    const uint32_t longest = self->runs->longest_period;
    finder->has_redundancy_rule = self->runs->has_redundancy_rule;
    finder->shown_kinds = options->run_kinds;
    self->exactness = (struct exactness){finder->settings, longest};
    self->cover_count = longest > LOCI_LONGEST_PERIOD ? 2 : 1;
    for (size_t i = 0; i < self->cover_count && status == ABELRUN_OK; i++)
        status = abelrun_cover_init(&self->covers[i], i ? longest : LOCI_LONGEST_PERIOD,
                                    (struct interest){needs_loci, self}, options);
    return status;
}

static void release(struct finder *finder)
{
    struct kinds_finder *self = (struct kinds_finder *)finder;
    abelrun_finder_free(self->runs_type, self->runs);
    abelrun_exactness_free(&self->exactness);
    for (size_t i = 0; i < self->cover_count; i++)
        abelrun_cover_free(&self->covers[i]);
    free(self->found.items);
    free(self->waiting.items);
}

abelrun_status abelrun_search_new_runs(abelrun_search **search, const struct finder_type *type,
                                       const void *question, const abelrun_options *options,
                                       struct receiver receiver)
{
    static const struct finder_type with_kinds = {
        sizeof(struct kinds_finder), init, feed, settled, finish, reset, release};
    return question && abelrun_options_in_full(options).run_kinds
               ? abelrun_search_new(search, &with_kinds, &(struct kinds_question){type, question},
                                    options, receiver)
               : abelrun_search_new(search, type, question, options, receiver);
}
