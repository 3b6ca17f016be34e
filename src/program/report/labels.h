/* Records' names where there is little room. */
#ifndef ABELRUN_LABELS_H
#define ABELRUN_LABELS_H

#include "program/output/writer.h"
#include "program/support/text.h"

#define MOST_NAMES 50
#define LETTER_WIDTH 7.3 /* pixels, of a name in a figure, whose font has one width */

struct record_name {
    struct short_text escaped;
    uint64_t number; /* of the record in the input, from 0 */
};

/* Those that are shown together. */
struct names {
    const struct record_name *items[MOST_NAMES];
    size_t count;
};

struct label {
    char text[2 * sizeof(struct short_text)];
    size_t width; /* in letters, or somewhat more */
};

/* A name that is wider than `room` letters keeps its ends, and the places where it parts from the
 * others. If that does not tell it from them, the record's number is added. */
struct label label_of(const struct names *names, const struct record_name *name, size_t room);
/* As a <tspan>, with the name as its tooltip. */
void write_label(struct writer *writer, const struct label *label, const struct record_name *name);

#endif
