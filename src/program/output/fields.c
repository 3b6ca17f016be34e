#include "program/output/fields.h"

#include <ctype.h>

#include "library/common/decimal.h"
#include "program/support/text.h"

const struct field fields[FIELD_COUNT] = {
    [FIELD_SEQUENCE] = {"sequence", NEEDS_LETTERS},
    [FIELD_DISTINCT] = {"distinct", NEEDS_DETAILS},
    [FIELD_PURE] = {"pure", NEEDS_DETAILS, true, true},
    [FIELD_STRUCTURE] = {"structure", NEEDS_DETAILS, true, true},
    [FIELD_SUBSTITUTIONS] = {"substitutions", NEEDS_DETAILS, true},
    [FIELD_INSERTIONS] = {"insertions", NEEDS_DETAILS, true},
    [FIELD_DELETIONS] = {"deletions", NEEDS_DETAILS, true},
    [FIELD_HIGHER_ORDER] = {"higher_order", NEEDS_HIGHER_ORDER, true, true},
    [FIELD_FAMILY] = {"family", NEEDS_FAMILIES, true, true},
    [FIELD_FAMILY_STRAND] = {"family_strand", NEEDS_FAMILIES, true, true},
    [FIELD_KIND] = {"kind"},
};

void write_sequence(struct writer *writer, const uint8_t *letters, uint64_t count)
{
    for (size_t piece; count > 0; count -= piece, letters += piece) {
        piece = LESSER(count, WRITER_BUFFER_SIZE / 4);
        char *at = memcpy(writer_reserve(writer, piece), letters, piece);
        to_upper_case(at, piece);
        writer_commit(writer, at + piece);
    }
}

void write_attribute_value(struct writer *writer, const char *text, size_t length,
                           bool in_upper_case)
{
    for (size_t i = 0; i < length; i++) {
        uint8_t byte = in_upper_case ? (uint8_t)toupper((uint8_t)text[i]) : (uint8_t)text[i];
        if (is_plain_in_attribute(byte))
            write_bytes(writer, &byte, 1);
        else
            write_format(writer, "%%%02X", byte);
    }
}

static void write_number(struct writer *writer, uint64_t number)
{
    writer_commit(writer, put_decimal(writer_reserve(writer, sizeof(struct short_text)), number));
}

static void write_value(struct writer *writer, enum field_id id, const struct annotator *annotator,
                        bool is_attribute)
{
    const abelrun_run *result = annotator->result;
    const abelrun_details *details = annotator->details;
    if ((fields[id].is_for_tandem && !result->motif) ||
        (id == FIELD_HIGHER_ORDER && !details->higher_order))
        write_text(writer, ".");
    else if (id == FIELD_KIND)
        write_text(writer, kind_name(result->run_kind));
    else if (id == FIELD_SEQUENCE && is_attribute)
        write_attribute_value(writer, (const char *)annotator->letters, result->end - result->start,
                              true);
    else if (id == FIELD_SEQUENCE)
        write_sequence(writer, annotator->letters, result->end - result->start);
    else if (id == FIELD_STRUCTURE && is_attribute)
        write_attribute_value(writer, details->structure, strlen(details->structure), false);
    else if (id == FIELD_STRUCTURE)
        write_text(writer, details->structure);
    else if (id == FIELD_FAMILY)
        write_text(writer, annotator->family.name);
    else if (id == FIELD_FAMILY_STRAND)
        write_bytes(writer, &annotator->family.strand, 1);
    else
        write_number(writer, (uint64_t[]){[FIELD_DISTINCT] = details->distinct,
                                          [FIELD_PURE] = details->pure,
                                          [FIELD_SUBSTITUTIONS] = details->substitutions,
                                          [FIELD_INSERTIONS] = details->insertions,
                                          [FIELD_DELETIONS] = details->deletions,
                                          [FIELD_HIGHER_ORDER] = details->higher_order}[id]);
}

void begin_field(struct writer *writer, const char *name, bool is_attribute)
{
    if (is_attribute)
        write_format(writer, ";%s=", name);
    else
        write_text(writer, "\t");
}

void write_fields(struct writer *writer, const struct field_list *list,
                  const struct annotator *annotator, bool as_attributes)
{
    for (size_t i = 0; i < list->count && !annotator->diagnostics->failed; i++) {
        begin_field(writer, fields[list->items[i]].name, as_attributes);
        write_value(writer, list->items[i], annotator, as_attributes);
    }
}
