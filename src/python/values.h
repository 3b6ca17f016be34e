/* The library's results and failures as Python's values and exceptions. */
#ifndef ABELRUN_PYTHON_VALUES_H
#define ABELRUN_PYTHON_VALUES_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "abelrun.h"

/* Both set the exception, unless all is well. `subject` may be NULL. */
bool succeeds(abelrun_status status, const char *subject);
bool stored(bool has_memory);

/* If the item could not be made, the list is given up. */
void set_item(PyObject **list, size_t index, PyObject *item);
/* The fields of the program's TSV, after the name. */
PyObject *result_tuple(const abelrun_run *run, bool is_dna);
/* Takes over a result's tuple, and gives it with what _added.DETAILS names. */
PyObject *with_details(PyObject *tuple, const abelrun_run *run, abelrun_inspector *inspector,
                       const char *sequence, const char *const *motifs);

/* _native.families(), in families.c. */
PyObject *find_families(PyObject *module, PyObject *arguments);

#endif
