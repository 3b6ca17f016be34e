#include "abelrun.h"

const char *abelrun_version(void)
{
    return ABELRUN_VERSION;
}

const char *abelrun_status_text(abelrun_status status)
{
    switch (status) {
    case ABELRUN_OK:
        return "success";
    case ABELRUN_STOPPED:
        return "stopped by the callback";
    case ABELRUN_NO_MEMORY:
        return "out of memory";
    case ABELRUN_BAD_ARGUMENT:
        return "invalid argument";
    case ABELRUN_BAD_VECTOR:
        return "malformed or empty vector";
    case ABELRUN_NOT_IN_ALPHABET:
        return "a letter is outside the alphabet";
    case ABELRUN_PERIOD_TOO_LARGE:
        return "the period is over the limit of 1,000,000";
    case ABELRUN_RECORD_TOO_LONG:
        return "the record is over the limit of 1,000,000 letters for a search of all periods";
    case ABELRUN_NO_ALIGNMENT:
        return "details need options.alignments, for both the search and the inspector";
    case ABELRUN_ENGINE_UNAVAILABLE:
        return "this CPU cannot run that engine";
    }
    return "unknown status";
}
