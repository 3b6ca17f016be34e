/* htslib's klib macros expand to code that our conversion warnings reject. */
#ifndef ABELRUN_KLIB_H
#define ABELRUN_KLIB_H

#define KLIB(expansion)                                                               \
    _Pragma("GCC diagnostic push") _Pragma("GCC diagnostic ignored \"-Wconversion\"") \
        _Pragma("GCC diagnostic ignored \"-Wsign-conversion\"")                       \
            expansion _Pragma("GCC diagnostic pop")

#endif
