#include "program/measure/cohort.h"

#include <errno.h>

#include "program/support/paths.h"
#include "program/support/text.h"

/* A file's name is without its folder, unless another file has the same. */
static const char *name_as_sample(const string_list *files, size_t index)
{
    const char *path = name_of_input(files->items[index]), *name = path + folder_length(path);
    for (size_t i = 0; i < files->count; i++)
        if (i != index && strcmp(files->items[i] + folder_length(files->items[i]), name) == 0)
            return path;
    return name;
}

static int compare_texts(const void *left, const void *right)
{
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

static bool list_samples(struct cohort *cohort)
{
    string_list *samples = &cohort->samples;
    bool has_memory = true;
    for (const struct read_window *own = cohort->windows; own < cohort->windows + cohort->count;
         own++) {
        has_memory &= own->aligned.groups.count || ARRAY_PUSH(samples, own->sample);
        for (size_t i = 0; i < own->aligned.groups.count; i++) {
            const char *sample = own->aligned.groups.items[i].sample;
            has_memory &= ARRAY_PUSH(samples, sample ? sample : own->sample);
        }
    }
    SORT(const char *, samples->items, samples->count, compare_texts);
    size_t kept = 0;
    for (size_t i = 0; i < samples->count; i++)
        if (!kept || strcmp(samples->items[i], samples->items[kept - 1]) != 0)
            samples->items[kept++] = samples->items[i];
    samples->count = kept;
    return has_memory;
}

static bool number_sequences(struct cohort *cohort, const struct catalogue *catalogue, size_t file)
{
    const struct read_window *window = &cohort->windows[file];
    for (size_t i = 0; i < catalogue->sequences.count; i++) {
        const struct catalogue_sequence *sequence = &catalogue->sequences.items[i];
        const int number =
            sequence->has_picked ? sam_hdr_name2tid(window->aligned.header, sequence->name) : -1;
        *number_in(cohort, file, i) = number < 0 ? NOT_IN_FILE : (size_t)number;
        if (!require_memory(window->input.diagnostics, number >= -1))
            return false;
        if (number >= 0 && sequence->end > window->aligned.sequences.items[number].length)
            return fail_at(window->input.diagnostics, &sequence->place,
                           "the locus ends at %s, but '%s' has length %s in %s; the catalogue is "
                           "for another reference",
                           with_commas(sequence->end).text, shortened(sequence->name).text,
                           with_commas(window->aligned.sequences.items[number].length).text,
                           shortened(window->input.place.file).text);
    }
    return true;
}

/* For each file, the catalogue's sequences that it has, in its own order. */
struct queue {
    ARRAY(uint64_t) keys; /* its number, and then the catalogue's */
    size_t front;
};

static int compare_keys(const void *left, const void *right)
{
    return COMPARE(*(const uint64_t *)left, *(const uint64_t *)right);
}

static size_t front_of(const struct queue *queue)
{
    return queue->front < queue->keys.count ? (uint32_t)queue->keys.items[queue->front]
                                            : NOT_IN_FILE;
}

/* The first file that has the sequence, but not as its next; or the count. */
static size_t file_not_at(const struct cohort *cohort, const struct queue *queues, size_t sequence)
{
    size_t file = 0;
    while (file < cohort->count && (*number_in(cohort, file, sequence) == NOT_IN_FILE ||
                                    front_of(&queues[file]) == sequence))
        file++;
    return file;
}

/* Takes the sequence that is next in every file that has it. False if there is none. */
static bool take_next(struct cohort *cohort, const struct catalogue *catalogue,
                      struct queue *queues)
{
    struct diagnostics *diagnostics = cohort->windows->input.diagnostics;
    size_t waiting = NOT_IN_FILE;
    for (size_t file = 0; file < cohort->count; file++) {
        const size_t sequence = front_of(&queues[file]);
        if (sequence == NOT_IN_FILE)
            continue;
        if (file_not_at(cohort, queues, sequence) == cohort->count) {
            for (size_t i = 0; i < cohort->count; i++)
                queues[i].front += front_of(&queues[i]) == sequence;
            return require_memory(diagnostics, ARRAY_PUSH(&cohort->order, sequence));
        }
        waiting = LESSER(waiting, file);
    }
    if (waiting == NOT_IN_FILE)
        return false;
    const size_t sequence = front_of(&queues[waiting]);
    return fail_at(
        diagnostics,
        &(struct place){cohort->windows[file_not_at(cohort, queues, sequence)].input.place.file},
        "its header has '%s' at another place in the order than %s has; measure the two apart",
        shortened(catalogue->sequences.items[sequence].name).text,
        shortened(cohort->windows[waiting].input.place.file).text);
}

static bool order_sequences(struct cohort *cohort, const struct catalogue *catalogue,
                            struct diagnostics *diagnostics)
{
    struct queue *queues = calloc(cohort->count, sizeof *queues);
    if (!require_memory(diagnostics, queues != NULL))
        return false;
    for (size_t file = 0; file < cohort->count; file++) {
        struct queue *queue = &queues[file];
        for (size_t i = 0; i < catalogue->sequences.count; i++) {
            const uint64_t number = *number_in(cohort, file, i);
            require_memory(diagnostics,
                           number == NOT_IN_FILE || ARRAY_PUSH(&queue->keys, number << 32 | i));
        }
        SORT(uint64_t, queue->keys.items, queue->keys.count, compare_keys);
        for (const uint64_t *key = queue->keys.items;
             queue->keys.count && key + 1 < queue->keys.items + queue->keys.count; key++)
            if (key[0] >> 32 == key[1] >> 32)
                fail_at(diagnostics, &catalogue->sequences.items[(uint32_t)key[1]].place,
                        "the catalogue calls this sequence '%s' too; use one name",
                        shortened(catalogue->sequences.items[(uint32_t)key[0]].name).text);
    }
    while (!diagnostics->failed && take_next(cohort, catalogue, queues))
        continue;
    for (size_t file = 0; file < cohort->count; file++)
        free(queues[file].keys.items);
    free(queues);
    return !diagnostics->failed;
}

static bool name_sequences(struct cohort *cohort)
{
    cohort->sequences = calloc(cohort->order.count + 1, sizeof *cohort->sequences);
    cohort->is_haploid = calloc(cohort->order.count + 1, sizeof *cohort->is_haploid);
    for (size_t rank = 0; cohort->sequences && rank < cohort->order.count; rank++) {
        size_t file = 0, number;
        while ((number = *number_in(cohort, file, cohort->order.items[rank])) == NOT_IN_FILE)
            file++;
        const struct reference_sequence *own =
            &cohort->windows[file].aligned.sequences.items[number];
        cohort->sequences[rank] = (struct named_sequence){own->name, own->length};
    }
    return cohort->sequences && cohort->is_haploid;
}

/* False if no file has such a sequence. */
static bool mark_haploid(struct cohort *cohort, const char *name)
{
    bool is_known = false;
    for (size_t file = 0; file < cohort->count; file++) {
        const int number = sam_hdr_name2tid(cohort->windows[file].aligned.header, name);
        is_known |= number >= 0;
        for (size_t rank = 0; number >= 0 && rank < cohort->order.count; rank++)
            cohort->is_haploid[rank] |=
                *number_in(cohort, file, cohort->order.items[rank]) == (size_t)number;
    }
    return is_known;
}

/* A mistyped name would leave its sequence with two alleles. */
static bool find_haploid(struct cohort *cohort, const char *names, struct diagnostics *diagnostics)
{
    char *copy = strdup(names), *rest = NULL;
    if (!require_memory(diagnostics, copy != NULL))
        return false;
    for (char *name = strtok_r(copy, ", ", &rest); name; name = strtok_r(NULL, ", ", &rest))
        if (!mark_haploid(cohort, name))
            fail_at(diagnostics, &(struct place){cohort->windows->input.place.file},
                    "--haploid names '%s', but the header has no such sequence; its first is '%s'",
                    shortened(name).text,
                    shortened(cohort->windows->aligned.sequences.items->name).text);
    free(copy);
    return !diagnostics->failed;
}

char *padded_bases(const struct cohort *cohort, size_t rank, struct interval place)
{
    const struct reference *reference = &cohort->windows->aligned.reference;
    const struct named_sequence *sequence = &cohort->sequences[rank];
    place = place.start ? (struct interval){place.start - 1, place.end}
                        : (struct interval){0, LESSER(place.end + 1, sequence->length)};
    errno = 0;
    char *bases = faidx_has_seq(reference->index, sequence->name)
                      ? reference_fetch(reference, sequence->name, place)
                      : NULL;
    if (!bases && require_memory(reference->diagnostics, errno != ENOMEM))
        fail_at(reference->diagnostics, &(struct place){reference->path},
                "VCF needs the bases of '%s' up to %s, which this reference lacks",
                shortened(sequence->name).text, with_commas(place.end).text);
    return bases;
}

/* A region may name a sequence on which the catalogue has nothing. */
static bool check_picked(const struct cohort *cohort, struct regions *picked,
                         struct diagnostics *diagnostics)
{
    const struct aligned *aligned = &cohort->windows->aligned;
    for (size_t i = 0; i < aligned->sequences.count; i++)
        regions_select(picked, aligned->sequences.items[i].name);
    if (regions_check(picked, cohort->windows->input.place.file) && !cohort->order.count)
        warn_at(diagnostics, NULL, "the catalogue has no locus in the regions");
    return !diagnostics->failed;
}

bool cohort_open(struct cohort *cohort, const struct catalogue *catalogue,
                 const struct cohort_options *options, struct diagnostics *diagnostics)
{
    const string_list *files = &options->request->files;
    cohort->windows = calloc(files->count, sizeof *cohort->windows);
    cohort->numbers = calloc(files->count, (catalogue->sequences.count + 1) * sizeof(size_t));
    if (!require_memory(diagnostics, cohort->windows && cohort->numbers) ||
        !(cohort->regions = catalogue_regions(catalogue, diagnostics)))
        return false;
    cohort->count = files->count;
    for (size_t i = 0; i < files->count; i++) {
        struct read_window *window = &cohort->windows[i];
        *window = (struct read_window){{diagnostics, .pool = options->pool},
                                       {options->request, cohort->regions},
                                       name_as_sample(files, i)};
        if (!window_open(window,
                         &(struct opening){files->items[i], options->reference, &window->aligned},
                         options->settings) ||
            !number_sequences(cohort, catalogue, i))
            return false;
    }
    return require_memory(diagnostics, list_samples(cohort)) &&
           order_sequences(cohort, catalogue, diagnostics) &&
           require_memory(diagnostics, name_sequences(cohort)) &&
           (!options->request->haploid ||
            find_haploid(cohort, options->request->haploid, diagnostics)) &&
           (!options->picked || check_picked(cohort, options->picked, diagnostics));
}

void cohort_release(struct cohort *cohort)
{
    for (size_t i = 0; i < cohort->count; i++)
        window_release(&cohort->windows[i]);
    free(cohort->windows);
    regions_free(cohort->regions);
    free(cohort->samples.items);
    free(cohort->order.items);
    free(cohort->sequences);
    free(cohort->is_haploid);
    free(cohort->numbers);
}
