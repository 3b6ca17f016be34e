/* A second word is proposed by the commonest change to the consensus. It stands if the edits that
 * it spares pay for telling it, and for saying which reads have it. */
#include "program/genotype/variants.h"

#include <math.h>

/* The least chance that a read has a given error. Real errors recur in the same places, so even the
 * best reads are trusted no further. */
#define LEAST_ERROR_RATE 0.02
/* A sequencer can make one error in so great a share of the reads. To say that it did costs the
 * second number of bits. */
#define HOT_SPOT_RATE 0.15
#define HOT_SPOT_BITS 10.0
/* Bits. Letters decide only for a read whose length prefers a side by less. */
#define CLEAR_BITS 8.0
/* So many noisy reads can have the same letters by chance. */
#define CHANCE_READS 2

/* A consensus is made of the best kind of read that its side has. */
enum fitness {
    SOUND,
    STUTTERED,
    HIDDEN,
    STRAY
};

static enum fitness fitness_of(const struct witness *witness)
{
    return witness->is_stray        ? STRAY
           : !witness->letters.text ? HIDDEN
           : witness->has_stuttered ? STUTTERED
                                    : SOUND;
}

/* Of the whole reads of a side. Its text is NULL if hard clips hide all theirs. */
static struct letters consensus_of(struct witnesses *witnesses, struct polisher *polisher,
                                   bool side)
{
    struct letters *words = witnesses->words.items;
    size_t count = 0;
    for (enum fitness fitness = SOUND; fitness < STRAY && !count; fitness++)
        for (const struct witness *each = witnesses->whole; each < witnesses->bounds; each++)
            if (each->side == side && fitness_of(each) == fitness)
                words[count++] = each->letters;
    return !count        ? (struct letters){0}
           : words->text ? find_consensus(polisher, words, count)
                         : words[count / 2];
}

/* Sets each whole read's bits on a side to its edits from that allele, or to 0 if it is a stray or
 * hidden. Returns their sum. A difference in length has been weighed already, and does not count.
 */
static double count_changed_letters(struct witnesses *witnesses, struct polisher *polisher,
                                    struct letters allele, bool side)
{
    struct letters counted = {0};
    double edits = 0, sum = 0;
    for (struct witness *each = witnesses->whole; each < witnesses->bounds; each++) {
        const bool counts = each->letters.text && !each->is_stray;
        if (counts && !(counted.text && same_letters(counted, each->letters))) {
            counted = each->letters;
            edits = (double)(count_edits(&polisher->aligner, allele, counted, NULL) -
                             length_difference(allele, counted));
        }
        sum += each->bits[side] = counts ? edits : 0;
    }
    return sum;
}

static double edit_bits(double edits, double letters)
{
    return -log2(fmin(0.25, fmax(LEAST_ERROR_RATE, edits / (letters + 1))));
}

/* An allele has about half of the reads, on either strand. So a side is an error if it has far
 * fewer, or if the strands predict it. That is the G-test, with a chance of one in a thousand. */
static bool is_recurring_error(const struct witnesses *witnesses)
{
    double counts[2][2] = {{0}}, total = 0, statistic = 0;
    for (const struct witness *each = witnesses->whole; each < witnesses->bounds; each++) {
        counts[each->side][each->read->strand == '-'] += !each->is_stray;
        total += !each->is_stray;
    }
    const double fewer = fmin(counts[0][0] + counts[0][1], counts[1][0] + counts[1][1]),
                 error_bits =
                     -fewer * log2(HOT_SPOT_RATE) - (total - fewer) * log2(1 - HOT_SPOT_RATE);
    if (HOT_SPOT_BITS + error_bits < total) /* two alleles cost a bit for each read */
        return true;
    for (int side = 0; side < 2; side++)
        for (int strand = 0; strand < 2; strand++)
            if (counts[side][strand] > 0)
                statistic +=
                    2 * counts[side][strand] *
                    log(counts[side][strand] * total / (counts[side][0] + counts[side][1]) /
                        (counts[0][strand] + counts[1][strand]));
    return statistic > 11;
}

/* Shares the reads between two words by their letters. Returns the bits that this saves over so
 * many edits from one word. */
static double saving_by_letters(struct witnesses *witnesses, struct polisher *polisher,
                                const struct letters alleles[2], double edits)
{
    double fewest = 0, letters = 0;
    count_changed_letters(witnesses, polisher, alleles[0], 0);
    count_changed_letters(witnesses, polisher, alleles[1], 1);
    for (const struct witness *each = witnesses->whole; each < witnesses->bounds; each++) {
        fewest += LESSER(each->bits[0], each->bits[1]);
        letters += (double)each->letters.count;
    }
    const double price = edit_bits(fewest, letters);
    for (struct witness *each = witnesses->whole; each < witnesses->bounds; each++) {
        each->bits[0] *= price;
        each->bits[1] *= price;
    }
    /* The second word is told by the place and the kind of each edit. */
    const size_t apart = count_edits(&polisher->aligner, alleles[0], alleles[1], NULL);
    return price * edits - share_reads(witnesses, 2, false) -
           (double)apart * log2(8 * (double)alleles[0].count + 8);
}

bool find_both(struct witnesses *witnesses, struct polisher *polisher, struct letters alleles[2])
{
    for (int side = 0; side < 2; side++)
        alleles[side] = consensus_of(witnesses, polisher, side);
    return alleles[0].text && alleles[1].text;
}

bool split_by_letters(struct witnesses *witnesses, struct polisher *polisher,
                      struct letters alleles[2])
{
    const struct letters one = alleles[0] = consensus_of(witnesses, polisher, 0);
    struct letters rivals[2];
    const size_t count =
        one.text ? find_rivals(polisher, one, GREATER(2, polisher->reads / 6), rivals) : 0;
    const double edits = count ? count_changed_letters(witnesses, polisher, one, 0) : 0;
    for (size_t i = 0; i < count; i++) {
        if (!isinf(saving_by_letters(witnesses, polisher, (struct letters[]){one, rivals[i]},
                                     edits)) &&
            find_both(witnesses, polisher, alleles) &&
            saving_by_letters(witnesses, polisher, alleles, edits) > 0 &&
            !is_recurring_error(witnesses))
            return true;
    }
    for (size_t i = 0; i < witnesses->whole_count; i++)
        witnesses->whole[i].side = 0;
    alleles[0] = one;
    return false;
}

bool settle_by_letters(struct witnesses *witnesses, struct polisher *polisher,
                       struct letters alleles[2])
{
    if (!find_both(witnesses, polisher, alleles))
        return true;
    /* A difference that the lengths alone make is no news. */
    struct word_aligner *aligner = &polisher->aligner;
    const size_t slips = length_difference(alleles[0], alleles[1]);
    bool has_moved = false;
    for (struct witness *each = witnesses->whole; each < witnesses->bounds; each++) {
        const bool side = each->side;
        if (!each->letters.text || each->is_stray ||
            each->bits[!side] - each->bits[side] >= CLEAR_BITS)
            continue;
        const size_t own = count_edits(aligner, alleles[side], each->letters, NULL);
        if (own > slips &&
            count_edits(aligner, alleles[!side], each->letters, NULL) + slips < own) {
            each->side = !side;
            has_moved = true;
        }
    }
    struct letters settled[2];
    if (has_moved && find_both(witnesses, polisher, settled))
        memcpy(alleles, settled, sizeof settled);
    return !same_letters(alleles[0], alleles[1]);
}

static size_t count_exact(const struct witnesses *witnesses, struct letters word)
{
    size_t count = 0;
    for (const struct witness *each = witnesses->whole; each < witnesses->bounds; each++)
        count += each->letters.text && same_letters(each->letters, word);
    return count;
}

/* How many reads have the second commonest word of a length. Equal words lie together. */
static size_t count_runner_up(const struct witnesses *witnesses, size_t length)
{
    size_t most = 0, second = 0;
    for (const struct witness *first = witnesses->whole, *end; first < witnesses->bounds;
         first = end) {
        end = first + 1;
        if (first->letters.count != length || !first->letters.text)
            continue;
        while (end < witnesses->bounds && end->letters.text &&
               same_letters(first->letters, end->letters))
            end++;
        second = GREATER(second, LESSER(most, (size_t)(end - first)));
        most = GREATER(most, (size_t)(end - first));
    }
    return second;
}

/* Takes the reads of all other lengths for strays. If that gives no two words, it changes nothing.
 */
static void split_one_length(struct witnesses *witnesses, struct polisher *polisher, size_t length,
                             struct letters alleles[2])
{
    const size_t size = witnesses->all.count * sizeof(struct witness);
    const struct witness *before = arena_copy(&polisher->arena, witnesses->whole, size);
    note_memory(&polisher->aligner.is_out_of_memory, before != NULL);
    if (!before)
        return;
    for (size_t i = 0; i < witnesses->all.count; i++) {
        struct witness *each = &witnesses->all.items[i];
        each->side = each->has_stuttered = false;
        each->is_stray = i >= witnesses->whole_count || each->letters.count != length;
    }
    struct letters words[2];
    if (split_by_letters(witnesses, polisher, words))
        memcpy(alleles, words, sizeof words);
    else
        memcpy(witnesses->whole, before, size);
}

void prefer_letters_to_a_slip(struct witnesses *witnesses, struct polisher *polisher,
                              struct letters alleles[2])
{
    if (!alleles[0].text || !alleles[1].text ||
        length_difference(alleles[0], alleles[1]) > LONGEST_SLIPPING_MOTIF)
        return;
    const size_t exact[2] = {count_exact(witnesses, alleles[0]),
                             count_exact(witnesses, alleles[1])};
    const size_t length = alleles[exact[1] > exact[0]].count;
    if (count_runner_up(witnesses, length) > GREATER(LESSER(exact[0], exact[1]), CHANCE_READS))
        split_one_length(witnesses, polisher, length, alleles);
}

size_t count_errors(struct witnesses *witnesses, struct polisher *polisher)
{
    size_t fewest = SIZE_MAX;
    for (size_t i = GREATER(witnesses->whole_count / 2, 1);
         i < LESSER(witnesses->whole_count, witnesses->whole_count / 2 + 2) && fewest; i++) {
        const struct letters one = witnesses->whole[i - 1].letters,
                             other = witnesses->whole[i].letters;
        const size_t slips = length_difference(one, other);
        if (!one.text || !other.text || is_far_in_length(one, other))
            continue;
        const size_t errors = count_edits(&polisher->aligner, one, other, NULL) - slips;
        fewest = LESSER(fewest, errors);
    }
    return fewest == SIZE_MAX ? 0 : fewest;
}
