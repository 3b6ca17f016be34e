/* "Alignment", letter by letter. */
#include "loci_oracle.h"

static int letter_ahead(const struct slow_aligner *aligner, long distance)
{
    return code_at(aligner->sequence,
                   aligner->origin + aligner->direction * (aligner->now.letters + distance));
}

/* Does the letter so far ahead match the column so far ahead? */
static bool agrees(const struct slow_aligner *aligner, long letters, long columns)
{
    return letter_ahead(aligner, letters) ==
           aligner->motif[(aligner->now.columns + columns) % aligner->period];
}

static long matches_ahead(const struct slow_aligner *aligner, long letters, long columns,
                          long count)
{
    long matches = 0;
    for (long i = 0; i < count; i++)
        matches += agrees(aligner, letters + i, columns + i);
    return matches;
}

static long outlook(const struct slow_aligner *aligner, long letters, long columns)
{
    long total = 0, best = 0;
    for (long i = 0; i < 16; i++) {
        total += agrees(aligner, letters + i, columns + i) ? 2 : -3;
        best = GREATER(best, total);
    }
    return best;
}

static long evidence(const struct slow_aligner *aligner)
{
    return GREATER(aligner->best.score, aligner->credit) - aligner->period * aligner->gain;
}

static long suspicion_now(const struct slow_aligner *aligner)
{
    return aligner->suspicion - (aligner->now.letters - aligner->suspicion_at);
}

static void take_back(struct slow_aligner *aligner, struct progress to)
{
    if (!aligner->is_taken_back)
        aligner->taken_back = to;
    aligner->has_ended = aligner->is_taken_back = true;
}

static void watch_for_recurrence(struct slow_aligner *aligner, struct slow_edit edit)
{
    long place = edit.column % 16, letters = aligner->now.letters;
    struct slow_edit last = aligner->kept[place].edit;
    long distance = edit.columns - last.columns;
    if (last.column != edit.column || last.letter != edit.letter ||
        last.inserted != edit.inserted || last.deleted != edit.deleted || distance < 0 ||
        distance > 256)
        distance = 0;
    if (distance && distance == aligner->kept[place].distance) {
        aligner->suspicion = suspicion_now(aligner);
        if (aligner->suspicion <= 0 ||
            letters - aligner->suspected_since > reach(aligner->period)) {
            aligner->suspicion = 0;
            aligner->suspected_since = letters;
            aligner->suspected = aligner->kept[place].best[1];
        }
        aligner->suspicion += 16;
        aligner->suspicion_at = letters;
        if (aligner->suspicion >= 60 + 4 * aligner->period)
            take_back(aligner, aligner->suspected);
    }
    aligner->kept[place].edit = edit;
    aligner->kept[place].distance = distance;
    aligner->kept[place].best[1] = aligner->kept[place].best[0];
    aligner->kept[place].best[0] = aligner->best;
}

static void watch_for_leaning(struct slow_aligner *aligner, long inserted)
{
    long letters = aligner->now.letters, period = aligner->period;
    long copies = (letters - aligner->lap_start) / period, net = labs(aligner->lap_net);
    if (copies >= 24) {
        if (2 * net >= aligner->lap_letters && 4 * net >= 3 * GREATER(1, period / 16) * copies &&
            letters - aligner->before_lap.letters <= 8192)
            take_back(aligner, aligner->before_lap);
        aligner->before_lap = aligner->best;
        aligner->lap_start = letters;
        aligner->lap_letters = aligner->lap_net = 0;
    }
    long counted = LESSER(labs(inserted), 8);
    aligner->lap_letters += counted;
    aligner->lap_net += inserted > 0 ? counted : -counted;
}

static bool jump(struct slow_aligner *aligner)
{
    struct progress *now = &aligner->now;
    long period = aligner->period;
    bool has_fallen = aligner->best.score - now->score >= BITS(LESSER(period / 16, 24)) &&
                      outlook(aligner, 1, 1) < 8;
    if (period <= 8 || evidence(aligner) < BITS(40) || now->letters < aligner->next_look ||
        aligner->debt_until - now->letters > 4 * period ||
        !(suspicion_now(aligner) > 0 || has_fallen))
        return false;
    aligner->next_look = now->letters + 12;
    long least = GREATER(26, matches_ahead(aligner, 0, 0, 32) + 2), forwards = 0;
    for (long column = 0; column < period; column++) {
        long distance = (column + period - now->columns % period) % period;
        if (agrees(aligner, 0, distance) && matches_ahead(aligner, 0, distance, 32) >= least) {
            least = matches_ahead(aligner, 0, distance, 32) + 1;
            forwards = distance;
        }
    }
    if (!forwards)
        return false;
    long move = 2 * forwards > period ? forwards - period : forwards;
    aligner->debt_until = GREATER(aligner->debt_until, now->letters) + 2 * period;
    watch_for_leaning(aligner, -move);
    now->score -= BITS(8 + lg(period));
    now->errors += labs(move);
    now->columns += now->columns < period ? forwards : move;
    return true;
}

static void edit(struct slow_aligner *aligner)
{
    struct progress *now = &aligner->now;
    struct slow_edit chosen = {now->columns, now->columns % aligner->period,
                               letter_ahead(aligner, 0)};
    long best = outlook(aligner, 1, 1);
    bool meets_outside = false;
    for (long n = 1; n <= 4 && n < aligner->period; n++) {
        meets_outside |= !letter_ahead(aligner, n - 1);
        for (long inserted = 0; inserted <= (meets_outside ? 0 : n); inserted += n) {
            long deleted = n - inserted;
            if (matches_ahead(aligner, inserted, deleted, 4) == 4 &&
                outlook(aligner, inserted, deleted) - (4 + n) > best) {
                best = outlook(aligner, inserted, deleted) - (4 + n);
                chosen.inserted = inserted;
                chosen.deleted = deleted;
            }
        }
    }
    long indel = chosen.inserted + chosen.deleted;
    if (!indel && jump(aligner))
        return;
    if (!ARRAY_PUSH(&aligner->edits, chosen))
        abort();
    if (aligner->follows_match)
        watch_for_recurrence(aligner, chosen);
    if (indel)
        watch_for_leaning(aligner, chosen.inserted - chosen.deleted);
    now->score -= BITS(indel ? 4 + indel : 3);
    now->errors += GREATER(indel, 1);
    now->letters += indel ? chosen.inserted : 1;
    now->columns += indel ? chosen.deleted : 1;
}

void slow_align(struct slow_aligner *aligner, long letters)
{
    struct progress *now = &aligner->now;
    while (!aligner->has_ended && now->letters < letters) {
        aligner->outside = letter_ahead(aligner, 0) ? 0 : aligner->outside + 1;
        if (agrees(aligner, 0, 0)) {
            *now = (struct progress){now->score + aligner->gain, now->letters + 1, now->columns + 1,
                                     now->errors, now->matches + 1};
            aligner->best = now->score > aligner->best.score ? *now : aligner->best;
            aligner->follows_match = true;
            continue;
        }
        if (aligner->outside)
            *now = (struct progress){now->score - BITS(1), now->letters + 1, now->columns + 1,
                                     now->errors + 1, now->matches};
        else
            edit(aligner);
        aligner->follows_match = false;
        long fall = LESSER(BITS(12) + GREATER(evidence(aligner), 0) / 3,
                           BITS(60 + LESSER(aligner->period, 200)));
        aligner->has_ended |= aligner->best.score - now->score > fall || aligner->outside == 10 ||
                              now->letters - aligner->best.letters > reach(aligner->period);
    }
}
