#include "program/output/family_library.h"

#include <inttypes.h>

#define LINE_LETTERS 60

void write_family_library(struct writer *writer, struct family_list families)
{
    for (size_t i = 0; i < families.count; i++) {
        const abelrun_family *family = families.items[i];
        write_format(writer, ">%s loci=%" PRIu64 " bases=%" PRIu64 "\n", family->name, family->loci,
                     family->bases);
        for (size_t done = 0; done < family->period; done += LINE_LETTERS)
            write_format(writer, "%.*s\n", LINE_LETTERS, family->consensus + done);
    }
}
