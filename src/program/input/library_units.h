/* A record of --library that is nearly a repeat of a shorter unit names that unit's arrays too. */
#ifndef ABELRUN_LIBRARY_UNITS_H
#define ABELRUN_LIBRARY_UNITS_H

#include "program/support/request.h"

/* Appends those units to the library's motifs, unless it has them. False if out of memory. */
bool add_library_units(struct motif_library *library, const abelrun_options *options);

#endif
