/* Reads what is asked, runs the search without the GIL, and lists its results. */
#include "python/search.h"

#include <time.h>

#include "library/common/array.h"
#include "library/common/mistakes.h"
#include "library/common/period_text.h"
#include "library/common/run_list.h"
#include "library/common/settings.h"

#define PIECE ((size_t)16384)
/* Taking the GIL back can wait for another thread's turn, so signals are looked for only so often.
 */
#define SECONDS_BETWEEN_LOOKS 0.05

struct job {
    Py_buffer sequence;
    abelrun_options options;
    ARRAY(abelrun_vector) vectors;
    period_list periods;
    ARRAY(const char *) motifs;
    abelrun_copies_rule rules[ABELRUN_MAX_COPIES_RULES];
    enum search_kind kind;
    abelrun_search *search;
    abelrun_decoder *decoder;     /* in its place */
    abelrun_inspector *inspector; /* if details are wanted */
    size_t done;
    PyThreadState *thread; /* while the GIL is released */
    double next_look;      /* for signals, in seconds */
    run_list results;
};

static int keep_result(const abelrun_run *run, void *context)
{
    struct job *job = context;
    return !abelrun_runs_add(&job->results, run, 0);
}

static bool add_vector(struct job *job, const char *text, bool is_motif)
{
    abelrun_vector vector;
    if (!succeeds(is_motif ? abelrun_vector_from_motif(&vector, text)
                           : abelrun_vector_parse(&vector, text),
                  text) ||
        !succeeds(abelrun_vector_normalize(&vector, &job->options), text))
        return false;
    return stored(ARRAY_PUSH(&job->vectors, vector) &&
                  (!job->options.both_strands ||
                   ARRAY_PUSH(&job->vectors, abelrun_vector_complement(&vector))));
}

static bool read_periods(struct job *job, const char *text)
{
    const abelrun_status status = abelrun_periods_parse(&job->periods, text);
    if (status == ABELRUN_OK || status == ABELRUN_NO_MEMORY)
        return succeeds(status, NULL);
    return PyErr_Format(PyExc_ValueError,
                        "periods must be from 1 to 1,000,000, such as 6, '2-6,171' or "
                        "range(1, 101), not '%.100s'",
                        text);
}

/* Any of the three may be NULL. */
static bool read_question(struct job *job, PyObject *vectors, PyObject *motifs, const char *periods)
{
    bool is_read = true, is_by_vector = job->kind == FOR_RUNS;
    const char *text;
    for (Py_ssize_t i = 0; is_read && vectors && i < PyTuple_GET_SIZE(vectors); i++)
        is_read =
            PyArg_Parse(PyTuple_GET_ITEM(vectors, i), "s", &text) && add_vector(job, text, false);
    for (Py_ssize_t i = 0; is_read && motifs && i < PyTuple_GET_SIZE(motifs); i++)
        is_read =
            PyArg_Parse(PyTuple_GET_ITEM(motifs, i), "s", &text) &&
            (is_by_vector ? add_vector(job, text, true) : stored(ARRAY_PUSH(&job->motifs, text)));
    job->options.motifs = job->motifs.items;
    job->options.motif_count = job->motifs.count;
    return is_read && (!periods || read_periods(job, periods));
}

static bool read_copies_rules(struct job *job, const char *text)
{
    if (text && !abelrun_copies_rules_parse(&job->options, job->rules, text))
        return PyErr_Format(
            PyExc_ValueError,
            "min_copies must be a number, or at most %d ranges of periods, each with "
            "2 or more copies, such as '1:10,2:6,3-:5' or {1: 10, 2: 6}, not '%.100s'",
            ABELRUN_MAX_COPIES_RULES, text);
    unsigned twice = abelrun_period_ruled_twice(job->rules, job->options.copies_rule_count);
    return !twice ||
           PyErr_Format(PyExc_ValueError, "the periods of min_copies overlap, at period %u", twice);
}

static bool has_no_conflict(const struct job *job)
{
    static const char *const causes[] = {
        [STRANDS_NEED_DNA_MOTIF] = "both_strands needs a motif or vector, and the dna alphabet",
        [MOTIFS_ARE_NEVER_SHUFFLED] =
            "a motif selects tandem loci, so kind='shuffled' would leave none",
        [EXACT_IS_NEVER_SHUFFLED] =
            "exact lists tandem repeats, so kind='shuffled' would leave none",
        [PAPER_NEEDS_VECTORS] = "engine='paper' searches for given vectors only; use find",
    };
    enum conflict conflict =
        abelrun_find_conflict(&job->options, job->vectors.count, job->kind == FOR_EXACT_REPEATS);
    if (conflict != NO_CONFLICT)
        PyErr_SetString(PyExc_ValueError, causes[conflict]);
    return conflict == NO_CONFLICT;
}

static bool periods_hold_motifs(const struct job *job)
{
    for (size_t i = 0; job->search && i < job->motifs.count; i++) {
        const char *motif = job->motifs.items[i];
        size_t period = abelrun_period_left_out(motif, job->options.letters == ABELRUN_DNA,
                                                job->periods.items, job->periods.count);
        if (period) {
            PyErr_Format(PyExc_ValueError,
                         "the motif %.100s has period %zu, which periods leaves out", motif,
                         period);
            return false;
        }
    }
    return true;
}

/* False if warnings are errors. */
static bool warn_of_foreign_letters(const struct job *job)
{
    struct settings settings;
    struct letter_sample sample;
    if (!succeeds(abelrun_settings_init(&settings, &job->options), NULL))
        return false;
    abelrun_sample_init(&sample, &settings.alphabet);
    for (size_t start = 0; start < job->done; start += PIECE)
        abelrun_sample_add(&sample, settings.kernels, (const uint8_t *)job->sequence.buf + start,
                           LESSER(PIECE, job->done - start));
    const int callers_level = 2;
    return !abelrun_sample_was_foreign(&sample) ||
           PyErr_WarnEx(PyExc_UserWarning,
                        "most letters are outside the alphabet and were treated as gaps; check "
                        "alphabet and letters, and for protein use alphabet='protein'",
                        callers_level) == 0;
}

static abelrun_status new_search(struct job *job)
{
    if (job->kind == FOR_DECODING)
        return abelrun_decoder_new(&job->decoder, &job->options);
    if (job->vectors.count)
        return abelrun_search_new_vectors(&job->search, job->vectors.items, job->vectors.count,
                                          &job->options, keep_result, job);
    return (job->kind == FOR_EXACT_REPEATS     ? abelrun_search_new_exact_repeats
            : job->kind == FOR_LOCI            ? abelrun_search_new_loci
            : job->kind == FOR_EXACT_REVERSALS ? abelrun_search_new_exact_reversals
            : job->kind == FOR_REVERSALS       ? abelrun_search_new_reversals
                                               : abelrun_search_new_periods)(
        &job->search, job->periods.items, job->periods.count, &job->options, keep_result, job);
}

static double seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

/* Line ends and headers would shift every position after them without a word. */
static bool is_sequence_byte(uint8_t byte)
{
    return byte > ' ' && byte <= '~' && byte != '>' && (byte < '0' || byte > '9');
}

/* Takes the GIL now and then, to let a signal's handler raise its exception. */
static int is_interrupted(void *context)
{
    struct job *job = context;
    if (seconds() < job->next_look)
        return 0;
    PyEval_RestoreThread(job->thread);
    const int has_raised = PyErr_CheckSignals();
    job->thread = PyEval_SaveThread();
    job->next_look = seconds() + SECONDS_BETWEEN_LOOKS;
    return has_raised;
}

/* Stops at a byte that is not sequence, with ABELRUN_NOT_IN_ALPHABET. Needs no GIL. */
static abelrun_status search_letters(struct job *job)
{
    const char *letters = job->sequence.buf;
    const size_t length = (size_t)job->sequence.len;
    abelrun_status status = ABELRUN_OK;
    while (status == ABELRUN_OK && job->done < length) {
        const size_t start = job->done, end = LESSER(start + PIECE, length);
        for (; job->done < end; job->done++)
            if (!is_sequence_byte((uint8_t)letters[job->done]))
                return ABELRUN_NOT_IN_ALPHABET;
        if (is_interrupted(job))
            return ABELRUN_STOPPED;
        if (job->search)
            status = abelrun_search_feed(job->search, letters + start, end - start);
    }
    if (job->search)
        return status == ABELRUN_OK ? abelrun_search_finish(job->search) : status;
    abelrun_decoder_set_stop(job->decoder, is_interrupted, job);
    return abelrun_decode(job->decoder, letters, length, keep_result, job);
}

static bool work(struct job *job)
{
    job->next_look = seconds() + SECONDS_BETWEEN_LOOKS;
    job->thread = PyEval_SaveThread();
    const abelrun_status status = search_letters(job);
    PyEval_RestoreThread(job->thread);
    if (PyErr_Occurred())
        return false;
    if (status != ABELRUN_NOT_IN_ALPHABET)
        return succeeds(status, NULL);
    PyErr_Format(PyExc_ValueError,
                 "position %zu of the sequence is not a letter or a gap; remove headers, line "
                 "ends, spaces and digits",
                 job->done);
    return false;
}

static PyObject *result_list(const struct job *job)
{
    PyObject *list = PyList_New((Py_ssize_t)job->results.count);
    for (size_t i = 0; list && i < job->results.count; i++) {
        const abelrun_run *run = &job->results.items[i];
        PyObject *tuple =
            PyErr_CheckSignals() ? NULL : result_tuple(run, job->options.letters == ABELRUN_DNA);
        if (tuple && job->inspector)
            tuple = with_details(tuple, run, job->inspector, job->sequence.buf, job->motifs.items);
        set_item(&list, i, tuple);
    }
    return list;
}

static bool make_inspector(struct job *job)
{
    uint32_t longest = 0;
    for (size_t i = 0; i < job->periods.count; i++)
        longest = GREATER(longest, job->periods.items[i].last);
    return succeeds(abelrun_inspector_new(&job->inspector, longest, &job->options), NULL);
}

static void release(struct job *job)
{
    abelrun_runs_free(&job->results);
    abelrun_decoder_free(job->decoder);
    free(job->vectors.items);
    free(job->periods.items);
    free(job->motifs.items);
    abelrun_search_free(job->search);
    abelrun_inspector_free(job->inspector);
    PyBuffer_Release(&job->sequence);
}

PyObject *search_sequence(PyObject *module, PyObject *arguments, PyObject *keywords)
{
    (void)module;
    static char *names[] = {"sequence", "search",       "reading",    "filters",  "vectors",
                            "motifs",   "periods",      "all",        "anchored", "both_strands",
                            "kind",     "min_identity", "background", "spacer",   "details",
                            "partial",  "run_kinds",    NULL};
    struct job job = {0};
    abelrun_options *options = &job.options;
    abelrun_options_init(options);
    PyObject *vectors = NULL, *motifs = NULL;
    const char *periods = NULL, *rules;
    int search_kind, engine, skips_masked, all = 0, anchored = 0, both_strands = 0, kind = 0,
                                           background = 0, wants_details = 0, partial = 0;
    unsigned long long copies, length;
    if (!PyArg_ParseTupleAndKeywords(
            arguments, keywords, "s*i(zip)(dKzK)|$O!O!spppidiIppI", names, &job.sequence,
            &search_kind, &options->letters, &engine, &skips_masked, &options->min_score, &copies,
            &rules, &length, &PyTuple_Type, &vectors, &PyTuple_Type, &motifs, &periods, &all,
            &anchored, &both_strands, &kind, &options->min_identity, &background,
            &options->max_spacer, &wants_details, &partial, &options->run_kinds))
        return NULL;
    job.kind = (enum search_kind)search_kind;
    options->engine = (abelrun_engine)engine;
    options->kind = (abelrun_kind)kind;
    options->background = (abelrun_background)background;
    options->min_copies = copies;
    options->min_length = length;
    options->skip_masked = skips_masked;
    options->keep_redundant = all;
    options->anchored = anchored;
    options->both_strands = both_strands;
    options->partial = partial;
    options->alignments = wants_details;
    bool is_done = read_question(&job, vectors, motifs, periods) &&
                   read_copies_rules(&job, rules) && has_no_conflict(&job) &&
                   succeeds(new_search(&job), job.motifs.count ? "motif" : "engine") &&
                   periods_hold_motifs(&job) && work(&job) && warn_of_foreign_letters(&job) &&
                   (!wants_details || make_inspector(&job));
    PyObject *results = is_done ? result_list(&job) : NULL;
    release(&job);
    return results;
}
