/* Inflates one gzip member at a time and verifies its checksum and length. */
#ifndef ABELRUN_INFLATER_H
#define ABELRUN_INFLATER_H

#include "program/input/bytes/source.h"

enum inflated {
    INFLATED_SOME, /* perhaps nothing: more input is needed */
    INFLATED_ALL,
    INFLATED_BAD_DATA,
    INFLATED_BAD_CHECKSUM,
    INFLATED_NO_MEMORY
};

struct inflater;

struct inflater *inflater_new(void);
void inflater_begin_member(struct inflater *inflater);
/* `*size` is the room in `bytes` before, and the amount written after. */
enum inflated inflater_run(struct inflater *inflater, struct backlog *input, uint8_t *bytes,
                           size_t *size);
void inflater_free(struct inflater *inflater);
/* "ISA-L" or "zlib". */
const char *inflater_name(void);

#endif
