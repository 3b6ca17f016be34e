/* The functions and constants of abelrun._native. abelrun/__init__.py gives it its friendly face.
 */
#include "python/search.h"

#include "library/common/defaults.h"
#include "library/common/kinds.h"
#include "library/common/shuffle.h"

static PyObject *shuffle(PyObject *module, PyObject *arguments)
{
    (void)module;
    abelrun_options options;
    abelrun_options_init(&options);
    Py_buffer sequence;
    Py_ssize_t window;
    unsigned long long seed;
    int keeps_pairs, engine, skips_masked;
    if (!PyArg_ParseTuple(arguments, "s*npK(zip)", &sequence, &window, &keeps_pairs, &seed,
                          &options.letters, &engine, &skips_masked))
        return NULL;
    options.skip_masked = skips_masked;
    PyObject *result = PyByteArray_FromStringAndSize(sequence.buf, sequence.len);
    for (Py_ssize_t start = 0, count; result && start < sequence.len; start += count) {
        count = LESSER(window, sequence.len - start);
        if (!succeeds(abelrun_shuffle(PyByteArray_AS_STRING(result) + start, (size_t)count,
                                      window_seed((uint64_t)start, seed), keeps_pairs, &options),
                      NULL) ||
            PyErr_CheckSignals() != 0)
            Py_CLEAR(result);
    }
    PyBuffer_Release(&sequence);
    return result;
}

static PyObject *engine_name(PyObject *module, PyObject *number)
{
    (void)module;
    int engine;
    return PyArg_Parse(number, "i", &engine)
               ? Py_BuildValue("z", abelrun_engine_name((abelrun_engine)engine))
               : NULL;
}

static PyObject *name_of_kind(PyObject *module, PyObject *number)
{
    (void)module;
    int kind;
    return PyArg_Parse(number, "i", &kind) ? Py_BuildValue("z", kind_name((abelrun_kind)kind))
                                           : NULL;
}

static PyObject *relative_period(PyObject *module, PyObject *number)
{
    (void)module;
    unsigned long long period;
    return PyArg_Parse(number, "K", &period) ? Py_BuildValue("I", longest_relative(period)) : NULL;
}

static PyMethodDef methods[] = {
    {"search", (PyCFunction)(void (*)(void))search_sequence, METH_VARARGS | METH_KEYWORDS},
    {"shuffle", shuffle, METH_VARARGS},
    {"families", find_families, METH_VARARGS},
    {"engine_name", engine_name, METH_O},
    {"kind_name", name_of_kind, METH_O},
    {"longest_relative", relative_period, METH_O},
    {NULL}};
static PyModuleDef definition = {PyModuleDef_HEAD_INIT, "abelrun._native", NULL, 0, methods};

PyMODINIT_FUNC PyInit__native(void); // NOLINT(bugprone-reserved-identifier)
PyMODINIT_FUNC PyInit__native(void)
{
    PyObject *module = PyModule_Create(&definition);
    if (module &&
        (PyModule_AddStringMacro(module, ABELRUN_VERSION) ||
         PyModule_AddStringMacro(module, ABELRUN_PROTEIN) ||
         PyModule_AddStringMacro(module, EXACT_COPIES) || PyModule_AddIntMacro(module, FOR_RUNS) ||
         PyModule_AddIntMacro(module, FOR_LOCI) ||
         PyModule_AddIntMacro(module, FOR_EXACT_REPEATS) ||
         PyModule_AddIntMacro(module, FOR_DECODING) ||
         PyModule_AddIntMacro(module, FOR_REVERSALS) ||
         PyModule_AddIntMacro(module, FOR_EXACT_REVERSALS) ||
         PyModule_AddIntMacro(module, EXACT_SHORTEST_ARM) ||
         PyModule_AddIntMacro(module, ABELRUN_MAX_SPACER) ||
         PyModule_AddIntMacro(module, REVERSALS_MIN_SCORE) ||
         PyModule_AddIntMacro(module, REVERSALS_SHORTEST_UNIT) ||
         PyModule_AddIntMacro(module, REVERSALS_LONGEST_UNIT) ||
         PyModule_AddIntMacro(module, REVERSALS_SPACER) ||
         PyModule_AddIntMacro(module, ABELRUN_MAX_DECODED_LENGTH) ||
         PyModule_AddIntMacro(module, ABELRUN_MAX_ALL_PERIODS_LENGTH) ||
         PyModule_AddIntMacro(module, SCAN_MIN_SCORE) ||
         PyModule_AddIntMacro(module, SCAN_LONGEST_PERIOD) ||
         PyModule_AddIntMacro(module, LOCI_MIN_SCORE) ||
         PyModule_AddIntMacro(module, LOCI_LONGEST_PERIOD)))
        Py_CLEAR(module);
    return module;
}
