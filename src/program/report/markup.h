/* Text for the page. */
#ifndef ABELRUN_MARKUP_H
#define ABELRUN_MARKUP_H

#include "program/output/writer.h"
#include "program/support/request.h"
#include "program/support/text.h"

/* Text that has been through escape(), made safe for HTML too. */
void write_html(struct writer *writer, const char *text);

/* The same for any text of the user's, which is shortened too. */
void write_name(struct writer *writer, const char *text);
/* An entry of a legend. */
void write_swatch(struct writer *writer, const char *colour, const char *label);
/* A cell with a sample of letters, cut into blocks, and shortened to `most` characters. `length` is
 * how many letters it is a sample of. */
void write_sample(struct writer *writer, const char *letters, uint64_t length, size_t period,
                  size_t most);

/* "1 run", "1,200 runs". */
struct short_text counted(uint64_t count, const char *noun);
struct short_text counted_as(uint64_t count, struct noun noun);
/* "0.42%", to three digits. */
struct short_text percentage(uint64_t part, uint64_t whole);

struct unit {
    double size;
    const char *name;
};

/* Bases, kb, Mb or Gb: whichever suits this length. */
struct unit unit_for(uint64_t bases);

#endif
