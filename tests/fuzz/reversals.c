/* Any letters, copied and turned as the input says: every engine and chunking gives the same
 * reversals, and the columns and score of each follow from its path. */
#include "../library/reversal_oracle.h"
#include "fuzz.h"

enum {
    PERIOD,
    SPACER,
    FLAGS,
    SETTINGS
};

struct seen {
    uint64_t digest;
    struct record record;
    abelrun_inspector *inspector;
};

static int digest_reversal(const abelrun_run *run, void *context)
{
    struct seen *seen = context;
    const uint64_t fields[] = {run->start, run->end, run->copies, run->score_tenths, run->kind};
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        mix(&seen->digest, fields[i]);
    const abelrun_details *details;
    REQUIRE(!oracle_reversal_fault(&seen->record, run) &&
            abelrun_inspect(seen->inspector, run, seen->record.letters + run->start, &details) ==
                ABELRUN_OK &&
            details->block_count == run->copies);
    return 0;
}

/* A byte is a letter, or repeats some of the last letters: as they are, reversed, or inverted. */
static size_t unpack(const uint8_t *data, size_t size, char *word, size_t room)
{
    size_t length = 0;
    for (const uint8_t *byte = data; byte < data + size && length < room; byte++) {
        const size_t how = *byte >> 6, count = LESSER(1 + *byte % 64U, length), end = length;
        if (!how)
            word[length++] = "ACGTN"[*byte < 0x3e ? *byte % 4 : 4];
        for (size_t i = 0; how && i < count && length < room; i++) {
            const char *letter = &word[how == 1 ? end - count + i : end - 1 - i];
            word[length++] = *(how == 3 ? &"TGCAN"[strcspn("ACGT", (char[]){*letter, 0})] : letter);
        }
    }
    return length;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char word[3000];
    if (size <= SETTINGS)
        return -1;
    const size_t length = unpack(data + SETTINGS, size - SETTINGS, word, sizeof word);
    abelrun_options options;
    abelrun_options_init(&options);
    options.keep_redundant = data[FLAGS] & 1;
    options.letters = data[FLAGS] & 2 ? "ACGT" : ABELRUN_DNA;
    options.max_spacer = data[SPACER];
    options.alignments = true;
    const abelrun_period_range periods = {1, 1U + data[PERIOD]};

    uint64_t expected = 0;
    for (options.engine = ABELRUN_ENGINE_PORTABLE; abelrun_engine_name(options.engine);
         options.engine++) {
        if (!abelrun_engine_available(options.engine))
            continue;
        const bool is_first = options.engine == ABELRUN_ENGINE_PORTABLE;
        struct seen seen = {0, {word, (long)length, options.letters}};
        abelrun_search *search;
        REQUIRE(abelrun_inspector_new(&seen.inspector, 0, &options) == ABELRUN_OK);
        REQUIRE(abelrun_search_new_reversals(&search, &periods, 1, &options, digest_reversal,
                                             &seen) == ABELRUN_OK);
        for (size_t done = 0, count; done < length; done += count) {
            count = is_first ? length : LESSER(1U + data[FLAGS], length - done);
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
