/* Puts loci in families. */
#include "python/values.h"

/* Its family's number and its strand. */
static PyObject *add_locus(abelrun_families *families, PyObject *fields)
{
    abelrun_run locus = {.kind = ABELRUN_KIND_TANDEM};
    unsigned long long length, copies;
    if (!PyArg_ParseTuple(fields, "sKK", &locus.motif, &length, &copies))
        return NULL;
    locus.period = (uint32_t)strlen(locus.motif);
    locus.end = length;
    locus.copies = copies;
    const abelrun_family *family;
    char strand;
    const abelrun_status status = abelrun_families_add(families, &locus, &family, &strand);
    return succeeds(status == ABELRUN_BAD_ARGUMENT ? ABELRUN_NOT_IN_ALPHABET : status, locus.motif)
               ? Py_BuildValue("IC", family->number, strand)
               : NULL;
}

static PyObject *family_list(abelrun_families *families)
{
    const abelrun_family *const *all;
    size_t count;
    PyObject *list = succeeds(abelrun_families_list(families, &all, &count), NULL)
                         ? PyList_New((Py_ssize_t)count)
                         : NULL;
    for (size_t i = 0; list && i < count; i++)
        set_item(&list, i,
                 Py_BuildValue("IssK", all[i]->number, all[i]->name, all[i]->consensus,
                               (unsigned long long)all[i]->bases));
    return list;
}

PyObject *find_families(PyObject *module, PyObject *arguments)
{
    (void)module;
    abelrun_options options;
    abelrun_options_init(&options);
    PyObject *loci;
    abelrun_families *families;
    if (!PyArg_ParseTuple(arguments, "O!z", &PyTuple_Type, &loci, &options.letters) ||
        !succeeds(abelrun_families_new(&families, &options), NULL))
        return NULL;
    PyObject *members = PyList_New(PyTuple_GET_SIZE(loci));
    for (Py_ssize_t i = 0; members && i < PyTuple_GET_SIZE(loci); i++)
        set_item(&members, (size_t)i,
                 PyErr_CheckSignals() ? NULL : add_locus(families, PyTuple_GET_ITEM(loci, i)));
    PyObject *both = members ? Py_BuildValue("NN", members, family_list(families)) : NULL;
    abelrun_families_free(families);
    return both;
}
