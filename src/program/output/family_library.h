/* The file of --families. */
#ifndef ABELRUN_FAMILY_LIBRARY_H
#define ABELRUN_FAMILY_LIBRARY_H

#include "abelrun.h"
#include "program/output/writer.h"

/* Those with most bases come first. */
struct family_list {
    const abelrun_family *const *items;
    size_t count;
};

/* As FASTA. */
void write_family_library(struct writer *writer, struct family_list families);

#endif
