/* The tuned numbers of loci. scripts/measure_loci.py shows what a change does. */
#ifndef ABELRUN_LOCI_TUNING_H
#define ABELRUN_LOCI_TUNING_H

#define LEVELS 4
#define COPYING_RATES 3

static const struct tuning {
    /* ---- The objective, as docs/loci-model.md defines it. These change the right answer. ---- */

    /* Bits that each locus costs the parse. Fewer split noisy repeats at chance variants, and more
     * swallow short neighbours, such as five CGG after seven CAG. */
    int locus_bits;
    /* Bits for a change of level within a locus: fewer than for a new one, so an array stays whole.
     */
    int change_bits;
    /* The share of letters that are wrong, for nearly exact, usual and decayed repeats. The last
     * level is for satellites. It counts a share of the ways to err, so edits are cheaper, but it
     * has a fee in bits. Whatever interrupts a satellite must pay that again. */
    struct level {
        double error_rate, ways_share;
        int fee_bits;
    } levels[LEVELS];
    /* A jump counts as so many edits, and one more for so many columns. It bridges a long indel. If
     * it is cheaper, it strings neighbouring transposons together. */
    int jump_edits, jump_columns;
    /* Each letter of a motif past this many costs a bit more. Two diverged copies of so long a unit
     * are mostly a pair of transposons, which would hide the microsatellites in them. */
    int long_motif;
    /* Up to this period a motif competes with given ones, and a given one is paid for in full. */
    int short_motif;
    /* The background counts the bases within this many on each side, and this many more of each
     * class. A narrower one takes its content from the repeat itself, as does a short read without
     * the extra ones. The radius may not pass PADDING - BAND. */
    int gc_radius, gc_prior;
    /* The most that one letter may have of a tract. More is a repeat of period 1, which so keeps
     * its line with 10% errors. */
    double tract_share;
    /* Bits more for each tract. With fewer, short ones take ragged microsatellites. */
    int tract_bits;
    /* Where a motif is tested against a tract, letters are drawn anew at one of these rates: as in
     * an exact repeat, a decayed one, or collagen. Indels come at this share of the rate. */
    double copying_rates[COPYING_RATES], copying_indel_share;
    /* A motif is a repeat of a shorter unit if that saves so many bits in each copy and such a
     * share of all, which human satellite 3 does and the halves of satellite 1A do not. Or else if
     * it saves this share of what the motif does, which catches the short multiples of a noisy
     * unit. In both cases it must cover the last share of the motif's letters. */
    int unit_bits;
    double unit_share, unit_parity, unit_cover;
    /* A long motif or array is judged so at this many places, and most of them decide. */
    int unit_samples;
    /* Neighbours of one motif are joined if the letters between them cost at most one part in this
     * many of what they save. With fewer parts arrays take in unique sequence, and with more a
     * burst of errors splits a read's repeat. */
    int join_share;
    /* A long array keeps the letters of a variant of its motif if it saves this share as much on
     * them. The variants in a centromere leave it about 0.85. */
    double variant_share;
    /* A copy at an end counts as whole if copies have this many edits for each column that it
     * lacks. Errors cut a few letters off an end, which must not cost a unit of kilobases a copy.
     */
    int edits_per_lacking;

    /* Letters. A match is cut short if it comes so near a record's end, since errors there hide the
     * last few. */
    int end_reach;

    /* ---- Seeds. These and the search's trade time against how often the best is found. ---- */

    /* The bits of a short word, whose table fits the fastest cache, and of a long one, whose last
     * place is seldom chance even a megabase back. */
    int word_bits, long_word_bits;
    /* Lags, in letters, up to which one word makes a seed, and up to which two do. */
    int short_lag, long_lag;
    /* Half letters of agreement, as `struct agreement` counts them. The first passes the shortest
     * homopolymer of 20 bits. The second passes words in arrays with 25% errors, and so many by
     * chance that it takes two. The third seldom passes chance. */
    int short_agreement, weak_agreement, strong_agreement;
    /* Past the long lag, words must keep coming for half a lag; but so many letters are enough, or
     * one part in so many of the lag if that is more. A long indel ends a row of words. */
    int long_row, long_row_share;
    /* Bits by which a given motif's word must be rarer than the number of such words. With fewer,
     * most of the time goes into chance words. The second is for partial matches, which are only as
     * long as a read and so have few words to be found by, and for the words of the largest
     * libraries. */
    int given_rarity_bits, least_rarity_bits;
    /* Columns, on both strands, from which a library is large. Its words must then have more bits
     * than the shortest loci that get a line. */
    int large_library;
    /* Bits that a chain of equal blocks must save over its own composition. Blocks of mostly two
     * letters often have equal counts by chance. */
    int chain_bits;
    /* The edits of a block beside a long chain. More would cost about twice what that block saves.
     */
    int long_chain_edits;
    /* Letters of an island on each side of a seed. It must bridge the seeds of a decayed array, and
     * still leave gaps in a genome, where threads and regions can start. */
    int margin;
    /* Letters in a window. It bounds memory, and the letters to which each rival motif of an array
     * is aligned. Half of it is ample to settle a motif. */
    int window;

    /* ---- The search. ---- */

    /* A middling lag is tried if it has another match within so many copies, or if exact matches
     * cover this share of one copy. The others mostly join two transposons. */
    int support_copies;
    double covered_share;
    /* The share of edits at which a first copy is still followed. Two copies with 25% errors each
     * differ by about that much. */
    double rough_error_rate;
    /* The percentage of the edits against one copy that are expected against a consensus. It would
     * be 50 with endless copies, and is 100 with two. */
    int lasting_percent;
    /* An extension may drop by so many bits, and by one part in this many of what it has earned.
     * More bridges longer insertions, at the price of aligning as much unique sequence at each end.
     */
    int least_drop, drop_share;
    /* Bits that each letter past the best adds to the drop, since unrelated letters lose slowly. */
    double stall_bits;
    /* The same for a tract, whose letters lose more slowly still; and about the bits that a tract
     * pays to start again, which is the most that its extension may drop. */
    double tract_stall;
    int tract_restart;
    /* A side is aligned again if the other has so many letters, and has earned a drop so many times
     * that at which it stopped. With fewer letters, it strings neighbouring transposons together.
     */
    int resume_letters, resume_factor;
    /* A second copy may lack one part in this many, which is then taken from the flanks. */
    int completion;
    /* With fewer copies than this, most columns have only two letters, whose votes tie. */
    double few_copies;
    /* The copies, and the least letters, that vote on a motif; and the most rounds of votes. They
     * settle nearly every column at 25% errors. The whole array then votes once. */
    int sample_copies, sample_letters, rounds;
    /* Indels within so many columns vote together, but within at most one part in so many of the
     * motif. Other errors push an indel about that far. */
    int pool_reach, pool_share;
    /* Where one letter in this many is an edit, an alignment may have lost its diagonal. That is
     * between the rates of a decayed array and of unrelated letters. */
    int lost_share;
    /* Of 32 letters, how many must match for a jump. Chance gives that in about one column of five
     * million. */
    int probe_matches;
    /* How many columns away a jump is looked for. Each look costs in proportion. */
    int jump_reach;
    /* How many of a candidate's edits must recur at a lag for that to be tried: at least the first,
     * and in a satellite the second. Between them, it is the share of those that would pay for the
     * motif, as the comparison ends at an indel. */
    int shared_edits, array_shared_edits;
    double seen_share;
    /* An array of so many letters is taken to save at least this share of its mean everywhere. */
    int long_array;
    double sure_share;
    /* How many times a letter may be aligned, and how many of those a candidate counts as, since it
     * is parsed too. It bounds the cost of any input, and hardly moves the figures of a real
     * genome. */
    int work, keeping_work;
    /* The parse passes over runs of fewer bases. They cannot pay for the edit beyond them. */
    int least_run;

    /* ---- Higher orders, for --add higher_order. ---- */

    /* Copies are compared in at most so many stretches of so many columns. That measures a rate of
     * 1% to a tenth. */
    int order_stretches, order_stretch;
    /* The edits that a higher order must spare, which is some 45 bits, and the share that it may
     * leave. In a plain array it leaves about twice as many as there were. */
    int order_spared;
    double order_left;
    /* A shorter order is taken if it leaves at most this share more, which allows for noise. */
    double order_noise;
} TUNING = {
    .locus_bits = 14,
    .change_bits = 8,
    .levels = {{0.02, 1, 0}, {0.1, 1, 0}, {0.22, 1, 0}, {0.22, 0.7, 150}},
    .jump_edits = 6,
    .jump_columns = 4,
    .long_motif = 100,
    .short_motif = 12,
    .gc_radius = 240,
    .gc_prior = 48,
    .tract_share = 0.85,
    .tract_bits = 12,
    .copying_rates = {0.02, 0.2, 0.5},
    .copying_indel_share = 0.05,
    .unit_bits = 30,
    .unit_share = 0.2,
    .unit_parity = 0.85,
    .unit_cover = 0.9,
    .unit_samples = 5,
    .join_share = 8,
    .variant_share = 2.0 / 3,
    .edits_per_lacking = 16,
    .end_reach = 16,

    .word_bits = 12,
    .long_word_bits = 20,
    .short_lag = 24,
    .long_lag = 512,
    .short_agreement = 24,
    .weak_agreement = 44,
    .strong_agreement = 54,
    .long_row = 2048,
    .long_row_share = 8,
    .given_rarity_bits = 10,
    .least_rarity_bits = 6,
    .large_library = 1024,
    .chain_bits = 14,
    .long_chain_edits = 2,
    .margin = 256,
    .window = 1 << 18,

    .support_copies = 8,
    .covered_share = 0.4,
    .rough_error_rate = 0.42,
    .lasting_percent = 60,
    .least_drop = 8,
    .drop_share = 4,
    .stall_bits = 0.375,
    .tract_stall = 0.125,
    .tract_restart = 56,
    .resume_letters = 512,
    .resume_factor = 2,
    .completion = 6,
    .few_copies = 2.5,
    .sample_copies = 40,
    .sample_letters = 1024,
    .rounds = 6,
    .pool_reach = 4,
    .pool_share = 8,
    .lost_share = 3,
    .probe_matches = 22,
    .jump_reach = 4096,
    .shared_edits = 2,
    .array_shared_edits = 10,
    .seen_share = 0.75,
    .long_array = 1 << 14,
    .sure_share = 2.0 / 3,
    .work = 32,
    .keeping_work = 4,
    .least_run = 3,

    .order_stretches = 32,
    .order_stretch = 512,
    .order_spared = 8,
    .order_left = 0.75,
    .order_noise = 0.1,
};

#endif
