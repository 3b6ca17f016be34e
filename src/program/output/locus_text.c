#include "program/output/locus_text.h"

#include <string.h>

#include "library/common/decimal.h"

char *put_result_name(char *at, const abelrun_run *run)
{
    if (run->kind != ABELRUN_KIND_TANDEM && !is_reversal(run))
        return at + abelrun_vector_format(&run->vector, at);
    if (run->period > LONGEST_SPELLED_MOTIF || is_reversal(run))
        return stpcpy(put_decimal(at, run->period), "-mer");
    return stpcpy(stpcpy(stpcpy(at, "("), run->motif), ")n");
}

struct short_text result_name(const abelrun_run *run)
{
    struct short_text name;
    put_result_name(name.text, run);
    return name;
}
