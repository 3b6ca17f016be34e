/* The tuned numbers of reversals, beyond those of loci. scripts/measure_reversals.py shows what a
 * change does. */
#ifndef ABELRUN_REVERSALS_TUNING_H
#define ABELRUN_REVERSALS_TUNING_H

static const struct reversal_tuning {
    /* ---- The objective, as docs/reversals.md defines it. ---- */

    /* Bits for each copy after the first: one for its direction, and two for its error level. With
     * fewer, short units gain a copy by chance at their ends. */
    int copy_bits;
    /* Bits to state a unit's own composition. Without them, any short unit looks lopsided. */
    int composition_bits;
    /* A reversal is dropped if a better one has one part in this many of its copies' letters. */
    int shared_part;

    /* In a pair, an indel of so many letters or more is one event, not an edit for each. It costs a
     * bit more for each so many of them. With less, it strings transposons together. */
    int long_indel, letters_per_bit;

    /* ---- The search. ---- */

    /* Bits by which an extension may drop, which some 60 unrelated letters make it. Past those it
     * would find a way round an indel that has many false edits. */
    int most_drop;
    /* Bits that arms must save before they are followed across an indel. Chance gives ten times as
     * many with fewer. */
    int bridging_bits;
    /* So many stretches after an end are sought, since an error or a second indel may spoil each.
     * They lie ever further apart, by twice so many letters, and cover about 250. */
    int probes, probe_step;
    /* Arms that save so many bits, as no transposons do, get so many. In noisy reads most are
     * spoilt. */
    int long_arm_bits, most_probes;
    /* They are sought within so many letters, and one more for each bit that the arms save; but
     * within at most the second. */
    int usual_indel, longest_indel;
    /* Letters. No probe is taken from a repeat with a period up to this: a microsatellite. */
    int plain_period;
    /* Letters. Copies that are further apart are only ever a pair, and their spacer is not read. */
    int far_spacer;
    /* Letters of an arm that are at hand at first, and the factor by which they grow if need be.
     * Few arms are longer, and no unit of an array is. */
    int usual_arm, arm_growth;
    /* How far from the spacer, in letters, the arms are searched for a word. Arms that differ by a
     * fifth have several there. */
    int arm_reach;
    /* Bits by which a word must be rarer than the places that it may pair with. */
    int rarity_bits;
    /* Bits that the letters around a word must save without an indel: about ten bases. */
    int seed_bits;
    /* Bits that an extension counts as having earned at its start, so that it crosses a few edits
     * in a row. */
    int head_start;
    /* The shortest unit of an array, in letters. Shorter ones cannot pay for their directions. */
    int least_unit;
    /* A spacer of up to so many letters may be only errors at the ends of two adjacent copies. */
    int false_spacer;
    /* The words that must agree on a unit's length: so many, and one for so many of its letters.
     * Two copies with 8% errors each share a third, which indels spread over a few lengths. */
    int least_votes, letters_per_vote;
    /* How many lengths are tried. A unit with a microsatellite in it gives that one most votes. */
    int tried_units;
    /* How many tries may pass over a seed with another centre before it is spent. In an array, the
     * first may pair copies that are not neighbours. */
    int most_tries;
    /* The copies on each side of a turn that vote on an array's motif, and the rounds of votes. */
    int sample_copies, rounds;
    /* How far an array is followed from its nearest turn, in letters beyond the usual arm. */
    int array_reach;
    /* How many letters may be aligned as copies of arrays: so many, and so many for each letter of
     * an island. A genome seldom needs that many, but rows of A and T would take hundreds. */
    int least_work, work;
    /* Letters of seeds that are searched together. It bounds memory. Each window reads a spacer
     * again, so it is at least so many spacers long, up to the last. */
    int window, window_spacers, longest_window;
    /* The longest tandem period that competes, and the letters on each side in which it is sought.
     * That finds the common satellites around a hairpin in their monomer. */
    int tandem_period, tandem_flank;
} REVERSAL = {
    .copy_bits = 3,
    .composition_bits = 4,
    .shared_part = 4,
    .long_indel = 8,
    .letters_per_bit = 8,

    .most_drop = 80,
    .bridging_bits = 26,
    .probes = 7,
    .probe_step = 3,
    .long_arm_bits = 600,
    .most_probes = 20,
    .usual_indel = 256,
    .longest_indel = 100000,
    .plain_period = 6,
    .far_spacer = 1000,
    .usual_arm = 5000,
    .arm_growth = 8,
    .arm_reach = 64,
    .rarity_bits = 6,
    .seed_bits = 21,
    .head_start = 32,
    .least_unit = 6,
    .false_spacer = 12,
    .least_votes = 3,
    .letters_per_vote = 10,
    .tried_units = 2,
    .most_tries = 3,
    .sample_copies = 8,
    .rounds = 3,
    .array_reach = 2000,
    .least_work = 1 << 17,
    .work = 1,
    .window = 1 << 17,
    .window_spacers = 10,
    .longest_window = 1 << 21,
    .tandem_period = 500,
    .tandem_flank = 400,
};

#endif
