#include "library/common/run_list.h"

/* The copy is one allocation. */
abelrun_alignment *abelrun_alignment_copy(const abelrun_alignment *alignment)
{
    const size_t steps_size = alignment->step_count * sizeof *alignment->steps,
                 letters_size = strlen(alignment->letters) + 1;
    abelrun_alignment *copy = malloc(sizeof *copy + steps_size + letters_size);
    if (!copy)
        return NULL;
    *copy = *alignment;
    copy->steps = memcpy(copy + 1, alignment->steps, steps_size);
    copy->letters = memcpy((char *)(copy + 1) + steps_size, alignment->letters, letters_size);
    return copy;
}

void abelrun_alignment_free(abelrun_alignment *alignment)
{
    free(alignment);
}

static void *copy_of(const void *bytes, size_t size)
{
    void *copy = malloc(size);
    return copy ? memcpy(copy, bytes, size) : NULL;
}

bool abelrun_runs_add(run_list *runs, const abelrun_run *run, uint64_t shift)
{
    if (!ARRAY_PUSH(runs, *run))
        return false;
    abelrun_run *copy = &runs->items[runs->count - 1];
    copy->start += shift;
    copy->end += shift;
    if (!run->kind)
        return true;
    copy->motif = run->motif ? copy_of(run->motif, strlen(run->motif) + 1) : NULL;
    copy->alignment = run->alignment ? abelrun_alignment_copy(run->alignment) : NULL;
    copy->copy_list =
        run->copy_list ? copy_of(run->copy_list, run->copies * sizeof *run->copy_list) : NULL;
    if (!copy->copy_list == !run->copy_list && !copy->motif == !run->motif &&
        !copy->alignment == !run->alignment)
        return true;
    abelrun_runs_truncate(runs, runs->count - 1);
    return false;
}

void abelrun_run_release(const abelrun_run *run)
{
    if (!run->kind)
        return;
    free((char *)run->motif);
    free((abelrun_copy *)run->copy_list);
    abelrun_alignment_free((abelrun_alignment *)run->alignment);
}

void abelrun_runs_truncate(run_list *runs, size_t count)
{
    while (runs->count > count)
        abelrun_run_release(&runs->items[--runs->count]);
}

void abelrun_runs_drop_from(run_list *runs, uint64_t position)
{
    while (runs->count && runs->items[runs->count - 1].start >= position)
        abelrun_runs_truncate(runs, runs->count - 1);
}

void abelrun_runs_free(run_list *runs)
{
    abelrun_runs_truncate(runs, 0);
    free(runs->items);
}
