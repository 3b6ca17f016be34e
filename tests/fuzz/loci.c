/* Any letters, copied and mutated as the input says: every engine and chunking gives the same loci,
 * none scores more than the objective allows, and the columns and details of each follow from its
 * path. */
#include "../library/loci_oracle.h"
#include "fuzz.h"

enum {
    PERIOD,
    FLAGS,
    CHUNK,
    SETTINGS
};

struct seen {
    uint64_t digest;
    const struct record *record; /* if the scores are to be checked */
    abelrun_inspector *inspector;
};

static int digest_locus(const abelrun_run *run, void *context)
{
    struct seen *seen = context;
    const uint64_t fields[] = {run->start,  run->end,          run->head, run->tail,
                               run->copies, run->score_tenths, run->kind, run->identity_tenths};
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        mix(&seen->digest, fields[i]);
    for (size_t i = 0; run->motif && i < run->period; i++)
        mix(&seen->digest, (uint8_t)run->motif[i]);
    if (seen->record && run->period <= 8 && run->end - run->start <= 200)
        REQUIRE((double)run->score_tenths / 10 < oracle_locus_bits(seen->record, run) + 0.06);
    const abelrun_details *details;
    if (seen->record && run->alignment)
        REQUIRE(abelrun_inspect(seen->inspector, run, seen->record->letters + run->start,
                                &details) == ABELRUN_OK &&
                details->block_count == run->copies && !oracle_path_fault(seen->record, run) &&
                !oracle_details_fault(seen->record, run, details));
    return 0;
}

/* A byte is a letter, or copies some letters from the last distance, or sets that distance. */
static size_t unpack(const uint8_t *data, size_t size, char *word, size_t room)
{
    size_t length = 0, distance = 1;
    for (const uint8_t *byte = data; byte < data + size && length < room; byte++) {
        if (*byte < 0x80)
            word[length++] = "ACGTN"[*byte < 0x7c ? *byte % 4 : 4];
        else if (*byte >= 0xc0)
            distance = 1 + *byte % 64U;
        for (size_t i = 0;
             *byte >> 6 == 2 && i <= *byte % 64U && distance <= length && length < room;
             i++, length++)
            word[length] = word[length - distance];
    }
    return length;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char word[3000];
    if (size <= SETTINGS)
        return -1;
    size_t length = unpack(data + SETTINGS, size - SETTINGS, word, sizeof word);
    size_t chunk = 1 + 9 * (size_t)data[CHUNK];
    static const char *const motifs[] = {"CAG", "AC", "AAGACCGACAGGCAGA"};
    abelrun_options options;
    abelrun_options_init(&options);
    options.keep_redundant = data[FLAGS] & 1;
    options.letters = data[FLAGS] & 2 ? "ACG" : ABELRUN_DNA;
    options.motifs = motifs;
    options.motif_count = data[FLAGS] & 4 ? COUNT_OF(motifs) : 0;
    options.candidates = data[FLAGS] & 8;
    options.alignments = data[FLAGS] < 0xc0;
    bool is_exact = !options.candidates && data[FLAGS] >> 4 == 1;
    const struct record record = {word, (long)length, options.letters};
    const abelrun_period_range periods = {1, 1U + data[PERIOD] % 100};

    uint64_t expected = 0;
    for (options.engine = ABELRUN_ENGINE_PORTABLE; abelrun_engine_name(options.engine);
         options.engine++) {
        if (!abelrun_engine_available(options.engine))
            continue;
        bool is_first = options.engine == ABELRUN_ENGINE_PORTABLE;
        struct seen seen = {0, is_first ? &record : NULL};
        REQUIRE(abelrun_inspector_new(&seen.inspector, periods.last, &options) == ABELRUN_OK);
        abelrun_search *search;
        REQUIRE((is_exact ? abelrun_search_new_exact_repeats : abelrun_search_new_loci)(
                    &search, &periods, 1, &options, digest_locus, &seen) == ABELRUN_OK);
        for (size_t done = 0, count; done < length; done += count) {
            count = is_first ? length : LESSER(chunk, length - done);
            REQUIRE(abelrun_search_feed(search, word + done, count) == ABELRUN_OK);
        }
        REQUIRE(abelrun_search_finish(search) == ABELRUN_OK);
        abelrun_search_free(search);
        abelrun_inspector_free(seen.inspector);
        expected = is_first ? seen.digest : expected;
        REQUIRE(seen.digest == expected);
    }
    return 0;
}
