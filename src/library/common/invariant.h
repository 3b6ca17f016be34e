/* Facts that the code relies on. They are checked in builds with a sanitizer or with
 * -DABELRUN_CHECK_INVARIANTS, and cost nothing in others, where the library never aborts. */
#ifndef ABELRUN_INVARIANT_H
#define ABELRUN_INVARIANT_H

#if defined(__clang_analyzer__) || defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define ABELRUN_CHECK_INVARIANTS
#elif defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define ABELRUN_CHECK_INVARIANTS
#endif
#endif

#ifdef ABELRUN_CHECK_INVARIANTS
#undef NDEBUG
#include <assert.h>
#define INVARIANT(condition) assert(condition)
#else
#define INVARIANT(condition) ((void)sizeof(condition))
#endif

#endif
