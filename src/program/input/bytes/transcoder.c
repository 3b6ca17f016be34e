/* UTF-16 or UTF-32, as Windows saves text, turned into UTF-8. */
#include <errno.h>
#include <iconv.h>

#include "library/common/array.h"
#include "program/input/bytes/source.h"

struct transcoder {
    struct source source;
    iconv_t converter;
    const char *encoding;
    struct backlog encoded, decoded;
};

static bool decode_more(struct transcoder *transcoder)
{
    struct input *input = transcoder->source.input;
    struct backlog *encoded = &transcoder->encoded, *decoded = &transcoder->decoded;
    for (;;) {
        char *from = (char *)encoded->bytes + encoded->begin, *to = (char *)decoded->bytes;
        size_t left = encoded->end - encoded->begin, room = sizeof decoded->bytes;
        bool invalid =
            iconv(transcoder->converter, &from, &left, &to, &room) == (size_t)-1 && errno == EILSEQ;
        encoded->begin = encoded->end - left;
        decoded->begin = 0;
        decoded->end = sizeof decoded->bytes - room;
        if (decoded->end)
            return true;
        if (invalid || !backlog_extend(encoded, transcoder->source.below))
            return left &&
                   fail_at(input->diagnostics, &input->place,
                           "the %s text is %s; save the file again as UTF-8", transcoder->encoding,
                           invalid ? "invalid" : "cut short inside a character");
    }
}

static size_t read_decoded(struct source *source, uint8_t *bytes, size_t size)
{
    struct transcoder *transcoder = (struct transcoder *)source;
    struct backlog *decoded = &transcoder->decoded;
    if (decoded->begin == decoded->end && !decode_more(transcoder))
        return 0;
    size_t count = LESSER(size, decoded->end - decoded->begin);
    memcpy(bytes, decoded->bytes + decoded->begin, count);
    decoded->begin += count;
    return count;
}

static void release_transcoder(struct source *source)
{
    iconv_close(((struct transcoder *)source)->converter);
}

struct source *transcoder_open(struct source *below, const char *encoding)
{
    struct transcoder *transcoder = source_new_layer(sizeof *transcoder, below, read_decoded);
    if (!transcoder)
        return NULL;
    transcoder->encoding = encoding;
    transcoder->converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)transcoder->converter == -1) {
        fail_at(below->input->diagnostics, &below->input->place,
                "cannot decode %s on this system; save the file again as UTF-8", encoding);
        source_close(&transcoder->source);
        return NULL;
    }
    transcoder->source.release = release_transcoder;
    return &transcoder->source;
}
