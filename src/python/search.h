/* _native.search(): one search of one sequence. */
#ifndef ABELRUN_PYTHON_SEARCH_H
#define ABELRUN_PYTHON_SEARCH_H

#include "python/values.h"

enum search_kind {
    FOR_RUNS,
    FOR_LOCI,
    FOR_EXACT_REPEATS,
    FOR_DECODING,
    FOR_REVERSALS,
    FOR_EXACT_REVERSALS
};

PyObject *search_sequence(PyObject *module, PyObject *arguments, PyObject *keywords);

#endif
