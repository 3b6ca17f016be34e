/* Text for the page. */
#ifndef ABELRUN_MARKUP_H
#define ABELRUN_MARKUP_H

#include "program/output/writer.h"
#include "program/support/text.h"

/* Text that has been through escape(), made safe for HTML too. */
void write_html(struct writer *writer, const char *text);

/* "1 run", "1,200 runs". */
struct short_text counted(uint64_t count, const char *noun);
/* "0.42%", to three digits. */
struct short_text percentage(uint64_t part, uint64_t whole);

struct unit {
    double size;
    const char *name;
};

/* Bases, kb, Mb or Gb: whichever suits this length. */
struct unit unit_for(uint64_t bases);

#endif
