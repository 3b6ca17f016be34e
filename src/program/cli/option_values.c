#include "program/cli/option_values.h"

#include <float.h>
#include <htslib/sam.h>
#include <inttypes.h>
#include <stdio.h>
#include <strings.h>

#include "library/common/numbers.h"
#include "library/common/period_text.h"

#define DIGITS "0123456789"

struct value {
    enum option_id id;
    const char *text;
    struct diagnostics *diagnostics;
};

static bool refuse(struct value value, const char *expected)
{
    return fail_usage(value.diagnostics, "bad --%s '%s': expected %s", option_table[value.id].name,
                      shortened(value.text).text, expected);
}

static bool refuse_period(struct value value)
{
    return fail_usage(value.diagnostics, "bad --%s '%s': %s", option_table[value.id].name,
                      shortened(value.text).text, abelrun_status_text(ABELRUN_PERIOD_TOO_LARGE));
}

static bool add_vector(struct value value, struct request *request)
{
    bool is_motif = value.id == OPTION_MOTIF;
    abelrun_vector vector;
    abelrun_status status = is_motif ? abelrun_vector_from_motif(&vector, value.text)
                                     : abelrun_vector_parse(&vector, value.text);
    if (status == ABELRUN_OK)
        return require_memory(value.diagnostics,
                              ARRAY_PUSH(&request->vectors, vector) &&
                                  (!is_motif || ARRAY_PUSH(&request->motifs, value.text)));
    if (status == ABELRUN_PERIOD_TOO_LARGE)
        return refuse_period(value);
    if (is_motif)
        return refuse(value, "letters only, such as CAG; for counts, use -v");
    return refuse(value, "each letter once with its count, such as A2C1G1 or A=2,C=1,G=1, and not "
                         "all zero; for a word, use -m");
}

static bool add_periods(struct value value, struct request *request)
{
    if (strcasecmp(value.text, "all") == 0)
        return request->all_periods = true;
    const abelrun_status status = abelrun_periods_parse(&request->periods, value.text);
    if (status == ABELRUN_PERIOD_TOO_LARGE)
        return refuse_period(value);
    return status == ABELRUN_BAD_ARGUMENT
               ? refuse(value, "periods from 1 up, such as 6, 1-100, 2-6,171 or all")
               : require_memory(value.diagnostics, status == ABELRUN_OK);
}

static bool store_decimal(struct value value, double most, const char *expected, double *number)
{
    char *end;
    *number = strtod(value.text, &end);
    bool is_decimal = strspn(value.text, DIGITS ".") > 0 && !strpbrk(value.text, "xX");
    return (is_decimal && !*end && *number <= most) || refuse(value, expected);
}

static bool store_count(struct value value, uint64_t least, uint64_t most, uint64_t *count)
{
    if (abelrun_parse_count(value.text, count) && *count >= least && *count <= most)
        return true;
    char expected[96];
    (void)snprintf(expected, sizeof expected, "one whole number from %.30s %s%.30s",
                   with_commas(least).text, most == UINT64_MAX ? "up" : "to ",
                   most == UINT64_MAX ? "" : with_commas(most).text);
    return refuse(value, expected);
}

static bool store_copies(struct value value, struct request *request)
{
    abelrun_options *options = &request->options;
    options->min_copies = 2;
    options->copies_rule_count = 0;
    request->copies_by_period = strchr(value.text, ':') ? value.text : NULL;
    if (!request->copies_by_period)
        return store_count(value, 2, UINT64_MAX, &options->min_copies);
    if (!abelrun_copies_rules_parse(options, request->copies_rules, value.text))
        return refuse(value, "at most 64 ranges of periods, each with 2 or more copies, such as "
                             "1:10,2:6,3-6:5,7-:3");
    uint32_t twice = abelrun_period_ruled_twice(options->copies_rules, options->copies_rule_count);
    return !twice || fail_usage(value.diagnostics,
                                "bad --min-copies '%s': its periods overlap, at period %" PRIu32,
                                shortened(value.text).text, twice);
}

static bool store_letters(struct value value, struct request *request)
{
    struct alphabet alphabet;
    request->alphabet = "letters";
    request->options.letters = value.text;
    return abelrun_alphabet_init(&alphabet, value.text, false) == ABELRUN_OK ||
           refuse(value, "letters from A to Z, such as AB");
}

/* The index of the choice that the value's text names. */
static bool find_choice(struct value value, size_t *index)
{
    const char *choice;
    for (*index = 0; (choice = option_choice(value.id, *index)); ++*index)
        if (strcasecmp(choice, value.text) == 0)
            return true;
    return refuse(value, option_choices(value.id, NULL).text);
}

/* A field that is named twice counts once. */
static void add_field(struct field_list *list, enum field_id id)
{
    if (!has_field(list, id))
        list->items[list->count++] = id;
}

/* Takes choices that are joined by commas. */
static bool add_choices(struct value value, struct invocation *invocation)
{
    unsigned kinds = 0;
    for (const char *at = value.text; at == value.text || at[-1]; at++) {
        struct short_text name = {""};
        size_t length = strcspn(at, ","), index;
        strncat(name.text, at, LESSER(length, sizeof name.text - 1));
        at += length;
        if (!find_choice((struct value){value.id, name.text, value.diagnostics}, &index))
            return false;
        if (value.id == OPTION_ADD)
            add_field(&invocation->fields, (enum field_id)index);
        else
            kinds |= 1U << index;
    }
    /* The first choice of kind is "both". */
    if (value.id == OPTION_KIND)
        invocation->request.kinds = kinds & 1 ? 0 : kinds;
    return true;
}

static bool store_choice(struct value value, struct invocation *invocation)
{
    size_t index;
    if (!find_choice(value, &index))
        return false;
    if (value.id == OPTION_FORMAT) {
        invocation->format = formats[index];
    } else if (value.id == OPTION_BACKGROUND) {
        invocation->request.options.background = (abelrun_background)index;
    } else if (value.id == OPTION_COLOR) {
        invocation->colouring = (enum colouring)index;
    } else if (value.id == OPTION_ENGINE) {
        invocation->request.options.engine = (abelrun_engine)index;
    } else {
        invocation->request.alphabet = option_choice(value.id, index);
        invocation->request.options.letters = index == 0 ? ABELRUN_DNA : ABELRUN_PROTEIN;
    }
    return true;
}

static bool store_spacer(struct value value, abelrun_options *options)
{
    uint64_t spacer = 0;
    const bool is_stored = store_count(value, 0, ABELRUN_MAX_SPACER, &spacer);
    options->max_spacer = (uint32_t)spacer;
    return is_stored;
}

/* htslib would read "12x" as 12. */
static bool store_flags(struct value value, unsigned *flags)
{
    char *end;
    const long number = strtol(value.text, &end, 0);
    const long read = end == value.text ? bam_str2flag(value.text) : *end ? -1 : number;
    *flags = (unsigned)read;
    return (*value.text && read >= 0 && read <= UINT16_MAX) ||
           refuse(value, "a number, or names as samtools spells them, such as DUP,QCFAIL");
}

static bool store_path(struct value value, const char **path)
{
    *path = value.text;
    return **path || refuse(value, "a file name");
}

bool store_value(struct invocation *invocation, enum option_id id, const char *text,
                 struct diagnostics *diagnostics)
{
    struct value value = {id, text, diagnostics};
    struct request *request = &invocation->request;
    switch (id) {
    case OPTION_VECTOR:
    case OPTION_MOTIF:
        return add_vector(value, request);
    case OPTION_PERIOD:
        return add_periods(value, request);
    case OPTION_MIN_SCORE:
        return store_decimal(value, DBL_MAX, "a number of bits, 0 or more, such as 25 or 12.5",
                             &request->options.min_score);
    case OPTION_MIN_IDENTITY:
        return store_decimal(value, 100, "a percentage from 0 to 100, such as 90 or 97.5",
                             &request->options.min_identity);
    case OPTION_SHUFFLE:
        return store_count(value, 2, UINT64_MAX, &request->shuffle.window);
    case OPTION_SPACER:
        return store_spacer(value, &request->options);
    case OPTION_CONTROL:
        return store_count(value, 2, UINT64_MAX, &request->control_window);
    case OPTION_SEED:
        return store_count(value, 0, UINT64_MAX, &request->shuffle.seed);
    case OPTION_MIN_COPIES:
        return store_copies(value, request);
    case OPTION_MIN_LENGTH:
        return store_count(value, 0, UINT64_MAX, &request->options.min_length);
    case OPTION_MIN_MAPQ:
        return store_count(value, 0, UINT8_MAX, &request->min_mapq);
    case OPTION_EXCLUDE_FLAGS:
        return store_flags(value, &request->excluded_flags);
    case OPTION_WINDOW:
        return store_count(value, 1, UINT64_MAX, &invocation->window);
    case OPTION_GAP:
        return store_count(value, 0, UINT64_MAX, &invocation->gap);
    case OPTION_REACH:
        return store_count(value, 0, MOST_REACH, &request->reach);
    case OPTION_LIBRARY:
        return store_path(value, &request->library.path);
    case OPTION_THREADS:
        return store_count(value, 1, MOST_THREADS, &invocation->threads);
    case OPTION_LETTERS:
        return store_letters(value, request);
    case OPTION_REGION:
        return require_memory(diagnostics, ARRAY_PUSH(&request->regions, text));
    case OPTION_REGIONS_FILE:
        return require_memory(diagnostics, ARRAY_PUSH(&request->region_files, text));
    case OPTION_OUTPUT:
        return store_path(value, &invocation->output);
    case OPTION_REFERENCE:
        return store_path(value, &invocation->reference);
    case OPTION_HAPLOID:
        if (request->haploid)
            return refuse(value, "all the names at once, such as chrX,chrY");
        return *(request->haploid = text) || refuse(value, "names of sequences, such as chrX,chrY");
    case OPTION_ADD:
    case OPTION_KIND:
        return add_choices(value, invocation);
    case OPTION_FAMILIES:
        return store_path(value, &invocation->families);
    case OPTION_STATS:
        return store_path(value, &invocation->stats);
    case OPTION_REPORT:
        return store_path(value, &invocation->report);
    default:
        return store_choice(value, invocation);
    }
}
