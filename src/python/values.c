#include "python/values.h"

#include "library/common/canonical.h"
#include "library/common/kinds.h"

bool succeeds(abelrun_status status, const char *subject)
{
    if (status == ABELRUN_NO_MEMORY || status == ABELRUN_STOPPED)
        PyErr_NoMemory();
    else if (status != ABELRUN_OK)
        PyErr_Format(PyExc_ValueError, "%.100s%s%s", subject ? subject : "", subject ? ": " : "",
                     abelrun_status_text(status));
    return status == ABELRUN_OK;
}

bool stored(bool has_memory)
{
    return succeeds(has_memory ? ABELRUN_OK : ABELRUN_NO_MEMORY, NULL);
}

static PyObject *orientations_of(const abelrun_run *reversal)
{
    PyObject *text = PyUnicode_New((Py_ssize_t)reversal->copies, '-');
    for (size_t i = 0; text && i < reversal->copies; i++)
        PyUnicode_1BYTE_DATA(text)[i] = (Py_UCS1)reversal->copy_list[i].orientation;
    return text;
}

PyObject *result_tuple(const abelrun_run *run, bool is_dna)
{
    char vector[ABELRUN_VECTOR_TEXT_SIZE], canonical[ABELRUN_VECTOR_TEXT_SIZE];
    abelrun_vector first = abelrun_canonical_vector(&run->vector, is_dna);
    abelrun_vector_format(&run->vector, vector);
    abelrun_vector_format(&first, canonical);
    char *motif = run->motif ? abelrun_canonical_motif(run->motif, is_dna) : NULL;
    if (!stored(motif || !run->motif))
        return NULL;
    PyObject *tuple = Py_BuildValue(
        is_reversal(run) ? "KKsIIIKdKsssdsKN"
        : run->kind      ? "KKsIIIKdKsssds"
                         : "KKsIIIKdKs",
        (unsigned long long)run->start, (unsigned long long)run->end, vector, run->head, run->tail,
        run->period, (unsigned long long)run->copies, (double)run->score_tenths / 10,
        (unsigned long long)(run->end - run->start), canonical, kind_name(run->kind),
        run->motif ? run->motif : ".", run->identity_tenths / 10.0, motif ? motif : ".",
        (unsigned long long)(is_reversal(run) ? longest_spacer(run) : 0),
        is_reversal(run) ? orientations_of(run) : NULL);
    free(motif);
    return tuple;
}

void set_item(PyObject **list, size_t index, PyObject *item)
{
    if (item)
        PyList_SET_ITEM(*list, (Py_ssize_t)index, item);
    else
        Py_CLEAR(*list);
}

/* Its blocks in the sequence, each as a start and an end. */
static PyObject *block_list(const abelrun_run *run, const abelrun_details *details)
{
    PyObject *list = PyList_New((Py_ssize_t)details->block_count);
    for (size_t i = 0; list && i < details->block_count; i++) {
        unsigned long long start = run->start + details->boundaries[i],
                           end = run->start + (is_reversal(run) ? run->copy_list[i].end
                                                                : details->boundaries[i + 1]);
        set_item(&list, i, Py_BuildValue("KK", start, end));
    }
    return list;
}

/* The fields of abelrun.Alignment, or None. */
static PyObject *alignment_tuple(const abelrun_alignment *alignment)
{
    if (!alignment)
        Py_RETURN_NONE;
    PyObject *steps = PyList_New((Py_ssize_t)alignment->step_count);
    for (size_t i = 0; steps && i < alignment->step_count; i++) {
        const abelrun_step *step = &alignment->steps[i];
        set_item(&steps, i, Py_BuildValue("ICB", step->length, step->operation, step->level));
    }
    return Py_BuildValue("INs", alignment->first_column, steps, alignment->letters);
}

PyObject *with_details(PyObject *tuple, const abelrun_run *run, abelrun_inspector *inspector,
                       const char *sequence, const char *const *motifs)
{
    const abelrun_details *details;
    if (!succeeds(abelrun_inspect(inspector, run, sequence + run->start, &details), NULL)) {
        Py_DECREF(tuple);
        return NULL;
    }
    return Py_BuildValue(
        "NNKKKKKIzNzz", tuple, block_list(run, details), (unsigned long long)details->distinct,
        (unsigned long long)details->pure, (unsigned long long)details->substitutions,
        (unsigned long long)details->insertions, (unsigned long long)details->deletions,
        details->higher_order, details->structure, alignment_tuple(run->alignment),
        run->motif_number ? motifs[run->motif_number - 1] : NULL, kind_name(run->run_kind));
}
