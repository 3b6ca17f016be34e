/* The fields that --add appends to a line. */
#ifndef ABELRUN_FIELDS_H
#define ABELRUN_FIELDS_H

#include "program/output/annotator.h"

enum field_id {
    FIELD_SEQUENCE,
    FIELD_DISTINCT,
    FIELD_PURE,
    FIELD_STRUCTURE,
    FIELD_SUBSTITUTIONS,
    FIELD_INSERTIONS,
    FIELD_DELETIONS,
    FIELD_HIGHER_ORDER,
    FIELD_FAMILY,
    FIELD_FAMILY_STRAND,
    FIELD_KIND,
    FIELD_COUNT
};

struct field {
    const char *name;
    enum need needs;
    bool is_for_loci, is_for_tandem; /* alone */
};

extern const struct field fields[FIELD_COUNT];

/* Does measure have it? */
static inline bool is_measured(enum field_id id)
{
    return id == FIELD_SEQUENCE || id == FIELD_PURE || id == FIELD_STRUCTURE;
}

/* Each at most once. */
struct field_list {
    enum field_id items[FIELD_COUNT];
    size_t count;
};

static inline bool has_field(const struct field_list *list, enum field_id id)
{
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i] == id)
            return true;
    return false;
}

/* A field follows a tab, or as an attribute of GFF3 a semicolon and its name. */
void begin_field(struct writer *writer, const char *name, bool is_attribute);
void write_fields(struct writer *writer, const struct field_list *list,
                  const struct annotator *annotator, bool as_attributes);

/* In upper case. */
void write_sequence(struct writer *writer, const uint8_t *letters, uint64_t count);

/* GFF3 and VCF percent-encode the other bytes of a value. */
static inline bool is_plain_in_attribute(uint8_t byte)
{
    return byte > ' ' && byte <= '~' && !strchr(";=&,%", byte);
}

/* With the bytes that GFF3 reserves percent-encoded. */
void write_attribute_value(struct writer *writer, const char *text, size_t length,
                           bool in_upper_case);

#endif
