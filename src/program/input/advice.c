#include "program/input/advice.h"

#include <htslib/khash.h>

#include "library/common/text_table.h"
#include "program/support/klib.h"
#include "program/support/text.h"

#define NAMES_TO_CHECK 100000

/* Hashes stand for the names, which may be 64 KiB each. */
KLIB(KHASH_SET_INIT_INT64(names)) // NOLINT

void advice_init(struct advice *advice, const struct alphabet *alphabet)
{
    *advice = (struct advice){.is_dna = alphabet->is_dna};
    abelrun_sample_init(&advice->letters, alphabet);
}

void advice_free(struct advice *advice)
{
    kh_destroy(names, advice->names_seen);
}

static bool seen_before(struct advice *advice, struct input *input)
{
    const uint64_t hash = text_hash(input->place.name);
    int is_new = -1;
    if (advice->names_seen || (advice->names_seen = kh_init(names)))
        kh_put(names, advice->names_seen, hash, &is_new);
    return require_memory(input->diagnostics, is_new >= 0) && !is_new;
}

static bool first_time(bool *said)
{
    bool is_first = !*said;
    *said = true;
    return is_first;
}

void advise_on_name(struct advice *advice, struct input *input, bool is_made_up, bool is_fasta)
{
    const char *name = input->place.name;
    if (is_made_up && first_time(&advice->file.said_unnamed))
        warn_at(input->diagnostics, &input->place, "this sequence has no name, so it is called %s",
                name);
    bool header_like = name[0] == '#' || (name[0] == 't' && starts_with(name, "track")) ||
                       (name[0] == 'b' && starts_with(name, "browser"));
    if (header_like && first_time(&advice->file.said_header_like))
        warn_at(input->diagnostics, &input->place,
                "the name is kept, but browsers and bedtools may take its lines for headers; "
                "rename it");
    if (is_fasta && !input->checks_names_itself && advice->names_checked++ < NAMES_TO_CHECK &&
        seen_before(advice, input) && first_time(&advice->file.said_twice))
        warn_at(input->diagnostics, &input->place,
                "duplicate name; the records are searched apart, but their runs will share it");
}

void advise_at_end_of_file(struct advice *advice, struct input *input)
{
    if (abelrun_sample_was_foreign(&advice->letters) && !input->diagnostics->failed)
        warn_at(input->diagnostics, &(struct place){.file = input->place.file},
                "most letters are outside the alphabet and were treated as gaps; %s",
                advice->is_dna ? "for protein, use --alphabet protein"
                               : "check --letters, or use --alphabet protein or dna");
    memset(&advice->file, 0, sizeof advice->file);
}
