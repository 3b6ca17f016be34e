/* Shuffled loci of long periods are found only with keep_redundant, which may only add lines. So
 * they come from a second finder, and the first never hears of them. */
#include "library/loci/loci.h"
#include "library/loci/propose/chains.h"

struct two_finders {
    struct finder finder;
    struct finder *own[2];
};

static const struct finder_type *const inner = &abelrun_loci_finder;

static abelrun_status init(struct finder *finder, const void *question,
                           const abelrun_options *options)
{
    struct two_finders *both = (struct two_finders *)finder;
    struct loci_question own = *(const struct loci_question *)question;
    abelrun_status status = ABELRUN_OK;
    for (size_t i = 0; i < 2 && status == ABELRUN_OK; i++) {
        own.is_for_long_shuffled = i;
        status = (both->own[i] = abelrun_finder_new(inner, finder->settings, finder->receiver))
                     ? inner->init(both->own[i], &own, options)
                     : ABELRUN_NO_MEMORY;
    }
    finder->shown_kinds = both->own[0] ? both->own[0]->shown_kinds : 0;
    return status;
}

static abelrun_status feed(struct finder *finder, const char *letters, size_t count, size_t *taken)
{
    struct finder **own = ((struct two_finders *)finder)->own;
    for (size_t i = 0; i < 2; i++) {
        own[i]->began_midway = finder->began_midway;
        own[i]->passed_on = finder->passed_on;
    }
    abelrun_status status = inner->feed(own[0], letters, count, taken);
    for (size_t done = 0, some = 0; status == ABELRUN_OK && done < *taken; done += some)
        status = inner->feed(own[1], letters + done, *taken - done, &some);
    finder->blind_reach = GREATER(own[0]->blind_reach, own[1]->blind_reach);
    finder->steps = own[0]->steps + own[1]->steps;
    return status;
}

static uint64_t settled(const struct finder *finder)
{
    struct finder *const *own = ((const struct two_finders *)finder)->own;
    return LESSER(inner->settled(own[0]), inner->settled(own[1]));
}

static abelrun_status finish(struct finder *finder)
{
    struct finder **own = ((struct two_finders *)finder)->own;
    const abelrun_status status = inner->finish(own[0]);
    return status == ABELRUN_OK ? inner->finish(own[1]) : status;
}

static void reset(struct finder *finder)
{
    finder->blind_reach = NO_HANDOVER;
    for (size_t i = 0; i < 2; i++) {
        struct finder *own = ((struct two_finders *)finder)->own[i];
        inner->reset(own);
        own->passed_on = 0;
    }
}

static void release(struct finder *finder)
{
    for (size_t i = 0; i < 2; i++)
        abelrun_finder_free(inner, ((struct two_finders *)finder)->own[i]);
}

static bool asks_for_long_shuffled(struct period_question periods, const abelrun_options *given)
{
    const abelrun_options options = abelrun_options_in_full(given);
    bool has_long_period = false;
    for (size_t i = 0; i < periods.count; i++)
        has_long_period |= periods.ranges[i].last > LONGEST_CHAIN_PERIOD &&
                           periods.ranges[i].first <= LONGEST_SHUFFLED_PERIOD;
    return has_long_period && options.keep_redundant && !options.motif_count &&
           !options.candidates && options.kind != ABELRUN_KIND_TANDEM;
}

abelrun_status abelrun_search_new_loci(abelrun_search **search, const abelrun_period_range *ranges,
                                       size_t count, const abelrun_options *options,
                                       abelrun_callback callback, void *context)
{
    static const struct finder_type both = {
        sizeof(struct two_finders), init, feed, settled, finish, reset, release};
    const struct loci_question question = {{ranges, ranges ? count : 0}};
    return abelrun_search_new(
        search, asks_for_long_shuffled(question.periods, options) ? &both : inner,
        question.periods.count ? &question : NULL, options, (struct receiver){callback, context});
}
