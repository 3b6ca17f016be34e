#include "program/show/viewer.h"

#include <inttypes.h>

#include "program/output/held_letters.h"
#include "program/output/locus_text.h"

struct viewer {
    struct consumer consumer;
    struct view view;
    const char *noun;
    struct held_letters held;
    bool has_shown;
};

static void add_letters(struct consumer *consumer, const struct record *record, uint64_t start,
                        const uint8_t *letters, size_t count)
{
    (void)record;
    struct viewer *viewer = (struct viewer *)consumer;
    require_memory(viewer->view.writer->file.diagnostics,
                   held_add(&viewer->held, start, letters, count));
}

static void settle(struct consumer *consumer, const struct record *record, uint64_t position)
{
    (void)record;
    held_settle(&((struct viewer *)consumer)->held, position, SIZE_MAX);
}

static void begin_heading(const struct viewer *viewer, const struct record *record,
                          const abelrun_run *run)
{
    const struct view *view = &viewer->view;
    char name[1024], label[1024];
    const struct short_text own = result_name(record, run);
    escape(label, sizeof label, own.text, strlen(own.text));
    escape(name, sizeof name, record->name, record->name_length);
    write_format(view->writer,
                 "%s%s%s:%" PRIu64 "-%" PRIu64 "%s  %s  period %" PRIu32 "  %" PRIu64
                 " copies  %s bits  ",
                 viewer->has_shown ? "\n" : "", view->in_colour ? "\033[1m" : "", name,
                 run->start + 1, run->end, view->in_colour ? "\033[0m" : "", label, run->period,
                 run->copies, tenths_text(run->score_tenths).text);
    if (run->kind)
        write_format(view->writer, "%s  %s%% identity", kind_name(run->kind),
                     tenths_text(run->identity_tenths).text);
    else if (run->run_kind)
        write_format(view->writer, "%s  ", kind_name(run->run_kind));
}

static void show(struct consumer *consumer, const struct record *record, const abelrun_run *run)
{
    struct viewer *viewer = (struct viewer *)consumer;
    struct view *view = &viewer->view;
    struct diagnostics *diagnostics = view->writer->file.diagnostics;
    if (diagnostics->failed)
        return;
    view->run = run;
    view->letters = held_at(&viewer->held, run->start, run->end - run->start);
    begin_heading(viewer, record, run);
    require_memory(diagnostics, run->kind == ABELRUN_KIND_TANDEM     ? show_tandem(view)
                                : run->kind == ABELRUN_KIND_SHUFFLED ? show_shuffled(view)
                                : is_reversal(run)                   ? show_reversal(view)
                                                                     : show_run(view));
    viewer->has_shown = true;
}

static void finish(struct consumer *consumer)
{
    const struct viewer *viewer = (struct viewer *)consumer;
    if (!viewer->has_shown)
        warn_at(viewer->view.writer->file.diagnostics, NULL,
                "no %s there; a lower --min-score shows weaker ones", viewer->noun);
}

static void release(struct consumer *consumer)
{
    struct viewer *viewer = (struct viewer *)consumer;
    free(viewer->held.bytes.items);
    abelrun_inspector_free(viewer->view.inspector);
}

struct consumer *viewer_new(struct view view, const struct request *request)
{
    struct viewer *viewer = malloc(sizeof *viewer);
    if (!viewer || abelrun_inspector_new(&view.inspector, 0, &request->options) != ABELRUN_OK) {
        free(viewer);
        return NULL;
    }
    *viewer = (struct viewer){{.letters = add_letters,
                               .run = show,
                               .settle = settle,
                               .finish = finish,
                               .release = release},
                              view,
                              request_noun(request).many};
    return &viewer->consumer;
}
