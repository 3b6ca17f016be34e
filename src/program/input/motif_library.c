#include "program/input/motif_library.h"

#include "library/common/text_table.h"
#include "program/input/reader.h"
#include "program/support/text.h"

#define PIECE ((size_t)1 << 16)

typedef ARRAY(uint8_t) letter_list;

static bool is_allowed(const struct alphabet *alphabet, uint8_t letter)
{
    return alphabet->is_dna ? set_of_code((char)letter) != OUTSIDE
                            : letter == 'X' || alphabet->membership.of[letter];
}

static bool read_motif(struct record_stream *stream, const struct place *place,
                       const struct alphabet *alphabet, letter_list *letters,
                       struct diagnostics *diagnostics)
{
    letters->count = 0;
    while (letters->count <= ABELRUN_MAX_PERIOD && stream->has_letters(stream)) {
        if (!require_memory(diagnostics,
                            ARRAY_RESERVE(letters, letters->count + PIECE + KERNEL_SLACK)))
            return false;
        uint8_t *piece = letters->items + letters->count;
        const size_t count = stream->take_letters(stream, piece, PIECE);
        to_upper_case((char *)piece, count);
        for (size_t i = 0; i < count; i++)
            if (!is_allowed(alphabet, piece[i]))
                return fail_at(
                    diagnostics, &(struct place){place->file, 0, place->record, place->name},
                    "letter %zu of the motif, '%c', is not %s", letters->count + i + 1, piece[i],
                    alphabet->is_dna ? "a base or an IUPAC code" : "in the alphabet");
        letters->items[letters->count += count] = '\0';
    }
    if (!letters->count || letters->count > ABELRUN_MAX_PERIOD)
        fail_at(diagnostics, &(struct place){place->file, 0, place->record, place->name},
                "the motif %s",
                letters->count ? "is over the limit of 1,000,000 letters" : "is empty");
    return letters->count && !diagnostics->failed;
}

static bool add_record(struct motif_library *library, const char *name, const char *motif)
{
    name = arena_text(&library->texts, name);
    return name && library_add(library, (uint32_t)library->names.count, motif) &&
           ARRAY_PUSH(&library->names, name);
}

bool read_motif_library(struct motif_library *library, const struct settings *settings,
                        struct diagnostics *diagnostics)
{
    struct input input = {.diagnostics = diagnostics, .checks_names_itself = true};
    struct reader *reader = reader_new(&input, settings, (struct tap){0}, 0);
    struct record_stream *stream =
        reader ? reader_open(reader, &(struct opening){library->path}) : NULL;
    struct text_table seen = {0};
    letter_list letters = {0};
    for (const struct place *place;
         stream && !diagnostics->failed && (place = stream->next_record(stream));) {
        uint32_t *times = abelrun_text_table_add(&seen, place->name);
        if (strlen(place->name) > LONGEST_MOTIF_NAME)
            fail_at(diagnostics, place, "the name is over the limit of %d bytes",
                    LONGEST_MOTIF_NAME);
        else if (require_memory(diagnostics, times != NULL) && (*times)++)
            fail_at(diagnostics, place, "an earlier motif has this name; give each its own");
        else if (read_motif(stream, place, &settings->alphabet, &letters, diagnostics))
            require_memory(diagnostics,
                           add_record(library, place->name, (const char *)letters.items));
    }
    if (stream && !library->motifs.count)
        fail_at(diagnostics, &(struct place){.file = input.place.file}, "the library has no motif");
    if (stream)
        reader_close(reader);
    reader_free(reader);
    abelrun_text_table_free(&seen);
    free(letters.items);
    return !diagnostics->failed;
}
