/* What the search needs of a detector beyond the public interface. */
#ifndef ABELRUN_DETECTOR_H
#define ABELRUN_DETECTOR_H

#include "abelrun.h"

/* Every run that starts before this position has been reported. */
uint64_t abelrun_detector_settled(const abelrun_detector *detector);

#endif
