/* The search starts from a read of the middle length, and each read votes for the changes that
 * would turn that into itself. The changes of a majority are made together. In a repeat the votes
 * for one more copy scatter, so the leading changes are then tried one by one. A step is kept only
 * if the reads need fewer edits after it. */
#include "program/genotype/consensus.h"

/* Rounds of the majority's changes. Reads with 10% errors need three or four. */
#define MOST_ROUNDS 5
/* Single changes in a row that may fail. */
#define MOST_FAILURES 6
/* Cells of alignment, after which no single change is tried. They take about a millisecond. An
 * allele that needs more is long and noisy, and gains little from one more letter. */
#define CELLS_FOR_SINGLE_CHANGES 250000

/* Letters. Two parts of a read are joined where so many agree, within about half a long motif. */
#define SEAM_LETTERS ((size_t)24)
#define SEAM_REACH ((size_t)40)

struct vote {
    struct change change;
    size_t first;     /* the leftmost place where the same change could be made */
    uint64_t letters; /* a hash of what it adds there */
    size_t reads;
};

static char *take_room(struct polisher *polisher, size_t count)
{
    char *room = arena_take(&polisher->arena, count);
    note_memory(&polisher->aligner.is_out_of_memory, room != NULL);
    return room;
}

/* The place near a wished one where a read looks most as it does at another. */
static size_t find_seam(struct letters read, size_t other, size_t wished)
{
    size_t best = wished, most = 0;
    for (size_t step = 0; step <= 2 * SEAM_REACH && most < SEAM_LETTERS; step++) {
        const size_t place = step % 2 ? wished - LESSER(wished, step / 2 + 1) : wished + step / 2;
        size_t matches = 0;
        for (size_t i = 0; i < SEAM_LETTERS && GREATER(place, other) + i < read.count; i++)
            matches += read.text[other + i] == read.text[place + i];
        best = matches > most ? place : best;
        most = GREATER(most, matches);
    }
    return best;
}

/* Expansions differ from cell to cell. A gap that is much longer than errors make would swallow the
 * edits near it, so such a read votes with its two ends alone, joined in phase. A very short one
 * does not vote. */
static struct letters fitted(struct polisher *polisher, struct letters read, struct letters middle)
{
    const size_t half = middle.count / 2;
    if (!is_far_in_length(read, middle))
        return read;
    if (read.count <= half)
        return (struct letters){0};
    const size_t seam = find_seam(read, half, read.count - (middle.count - half)),
                 rest = read.count - seam;
    char *text = take_room(polisher, half + rest);
    if (text) {
        memcpy(text, read.text, half);
        memcpy(text + half, read.text + seam, rest);
    }
    return (struct letters){text, half + rest};
}

static void list_voters(struct polisher *polisher, const struct letters *reads, size_t count)
{
    const size_t picked = LESSER(count, MOST_VOTERS);
    polisher->voter_count = polisher->reads = 0;
    for (size_t i = 0; i < picked; i++) {
        const struct letters read =
            fitted(polisher, reads[(2 * i + 1) * count / (2 * picked)], reads[count / 2]);
        struct voter *next = &polisher->voters[polisher->voter_count];
        if (!read.text)
            continue;
        polisher->reads++;
        if (polisher->voter_count && same_letters(next[-1].letters, read))
            next[-1].reads++;
        else
            polisher->voters[polisher->voter_count++] = (struct voter){read, 1};
    }
}

static struct vote vote_for(struct change change, struct letters word, size_t reads)
{
    const size_t added = change.added.count;
    size_t first = change.at;
    while (!added && first && word.text[first - 1] == word.text[first - 1 + change.removed])
        first--;
    while (added && !change.removed && first &&
           word.text[first - 1] == change.added.text[added - 1 - (change.at - first) % added])
        first--;
    uint64_t hash = added;
    for (size_t i = 0; i < added; i++)
        hash = hash * 0x100000001b3 +
               (uint8_t)change.added.text[(i + added - (change.at - first) % added) % added];
    return (struct vote){change, first, hash, reads};
}

static int compare_changes(const struct vote *one, const struct vote *other)
{
    return one->first != other->first       ? COMPARE(one->first, other->first)
           : one->letters != other->letters ? COMPARE(one->letters, other->letters)
                                            : COMPARE(one->change.removed, other->change.removed);
}

static int compare_places(const void *left, const void *right)
{
    const struct vote *one = left, *other = right;
    const int by_place = COMPARE(one->change.at, other->change.at);
    return by_place ? by_place : compare_changes(one, other);
}

static int compare_alike(const void *left, const void *right)
{
    const int by_change = compare_changes(left, right);
    return by_change ? by_change : compare_places(left, right);
}

static int compare_support(const void *left, const void *right)
{
    const int by_reads =
        COMPARE(((const struct vote *)right)->reads, ((const struct vote *)left)->reads);
    return by_reads ? by_reads : compare_alike(left, right);
}

/* Lists the changes of two reads or more, with the commonest first. Returns the edits of all. */
static size_t take_votes(struct polisher *polisher, struct letters word, bool skips_slips)
{
    size_t total = polisher->votes.count = 0;
    for (size_t i = 0; i < polisher->voter_count; i++) {
        const struct voter voter = polisher->voters[i];
        const size_t edits =
            count_edits(&polisher->aligner, word, voter.letters, &polisher->changes);
        total += voter.reads * edits;
        if (skips_slips && edits == length_difference(word, voter.letters))
            continue;
        for (size_t j = 0; j < polisher->changes.count; j++)
            note_memory(&polisher->aligner.is_out_of_memory,
                        ARRAY_PUSH(&polisher->votes,
                                   vote_for(polisher->changes.items[j], word, voter.reads)));
    }
    struct vote *votes = polisher->votes.items;
    SORT(struct vote, votes, polisher->votes.count, compare_alike);
    size_t kept = 0;
    for (size_t i = 0, end; i < polisher->votes.count; i = end) {
        for (end = i + 1; end < polisher->votes.count && !compare_changes(&votes[i], &votes[end]);
             end++)
            votes[i].reads += votes[end].reads;
        if (votes[i].reads > 1)
            votes[kept++] = votes[i];
    }
    polisher->votes.count = kept;
    SORT(struct vote, votes, kept, compare_support);
    return total;
}

/* Sorts the votes by place. Of changes that overlap, only the first is made. */
static struct letters with_changes(struct polisher *polisher, struct letters word,
                                   struct vote *votes, size_t count)
{
    size_t room = word.count, done = 0;
    for (size_t i = 0; i < count; i++)
        room += votes[i].change.added.count;
    char *text = take_room(polisher, room), *end = text;
    if (!text)
        return word;
    SORT(struct vote, votes, count, compare_places);
    for (size_t i = 0; i <= count; i++) {
        const struct change change =
            i < count ? votes[i].change : (struct change){word.count, 0, {"", 0}};
        if (change.at < done)
            continue;
        end = (char *)memcpy(end, word.text + done, change.at - done) + (change.at - done);
        end = (char *)memcpy(end, change.added.text, change.added.count) + change.added.count;
        done = change.at + change.removed;
    }
    return (struct letters){text, (size_t)(end - text)};
}

static bool needs_fewer_edits(struct polisher *polisher, struct letters word, size_t edits)
{
    size_t total = 0;
    for (size_t i = 0; i < polisher->voter_count && total < edits; i++)
        total += polisher->voters[i].reads *
                 count_edits(&polisher->aligner, word, polisher->voters[i].letters, NULL);
    return total < edits;
}

/* Makes all the changes that over a share of the reads vote for, as long as that helps. The votes
 * are those on the word, which needs so many edits; it returns that number anew. */
static size_t follow_votes(struct polisher *polisher, struct letters *word, size_t edits,
                           double share)
{
    for (size_t round = 0; round < MOST_ROUNDS; round++) {
        size_t count = 0;
        while (count < polisher->votes.count &&
               (double)polisher->votes.items[count].reads > share * (double)polisher->reads)
            count++;
        if (!count)
            break;
        const struct letters changed = with_changes(polisher, *word, polisher->votes.items, count);
        const size_t left = take_votes(polisher, changed, false);
        if (left >= edits)
            return take_votes(polisher, *word, false);
        *word = changed;
        edits = left;
    }
    return edits;
}

/* In a repeat there are several ways to mend one error, so the right one may have only a third. */
static size_t follow_majorities(struct polisher *polisher, struct letters *word)
{
    const size_t edits = follow_votes(polisher, word, take_votes(polisher, *word, false), 0.5);
    return follow_votes(polisher, word, edits, 0.33);
}

static struct letters polished(struct polisher *polisher, struct letters word)
{
    const size_t last_cell = polisher->aligner.cells + CELLS_FOR_SINGLE_CHANGES;
    size_t edits = follow_majorities(polisher, &word);
    for (size_t next = 0; next < LESSER(polisher->votes.count, MOST_FAILURES) &&
                          polisher->aligner.cells < last_cell;) {
        const struct letters changed =
            with_changes(polisher, word, &polisher->votes.items[next++], 1);
        if (needs_fewer_edits(polisher, changed, edits)) {
            word = changed;
            edits = follow_majorities(polisher, &word);
            next = 0;
        }
    }
    return word;
}

struct letters find_consensus(struct polisher *polisher, const struct letters *reads, size_t count)
{
    list_voters(polisher, reads, count);
    struct voter best = {reads[count / 2], 1};
    for (const struct voter *each = polisher->voters;
         each < polisher->voters + polisher->voter_count; each++) {
        /* No word has fewer edits than one that half of the reads have. */
        if (2 * each->reads >= polisher->reads && each->reads > 1)
            return each->letters;
        if (each->letters.count == best.letters.count && each->reads > best.reads)
            best = *each;
    }
    return polished(polisher, best.letters);
}

size_t find_rivals(struct polisher *polisher, struct letters consensus, size_t least_votes,
                   struct letters rivals[2])
{
    size_t others = 0, count = 0;
    for (size_t i = 0; i < polisher->voter_count; i++)
        others +=
            same_letters(polisher->voters[i].letters, consensus) ? 0 : polisher->voters[i].reads;
    if (others < least_votes)
        return 0;
    take_votes(polisher, consensus, true);
    bool is_taken[2] = {false, false};
    for (size_t i = 0; i < polisher->votes.count && polisher->votes.items[i].reads >= least_votes;
         i++) {
        struct vote *vote = &polisher->votes.items[i];
        const bool is_gap = vote->change.removed != vote->change.added.count;
        if (!is_taken[is_gap])
            rivals[count++] = with_changes(polisher, consensus, vote, 1);
        is_taken[is_gap] = true;
    }
    return count;
}

void polisher_release(struct polisher *polisher)
{
    word_aligner_release(&polisher->aligner);
    abelrun_arena_free(&polisher->arena);
    free(polisher->changes.items);
    free(polisher->votes.items);
}
