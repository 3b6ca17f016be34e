#include "library/kernels/kernels.h"

#if defined(__x86_64__)
static bool has_avx2(void)
{
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
           __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("popcnt");
}

static bool has_avx512(void)
{
    return has_avx2() && __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl") &&
           __builtin_cpu_supports("avx512vbmi") && __builtin_cpu_supports("avx512vbmi2");
}
#endif

static const struct kernels *kernels_of(abelrun_engine engine)
{
    switch (engine) {
    case ABELRUN_ENGINE_PAPER:
    case ABELRUN_ENGINE_PORTABLE:
        return &abelrun_portable_kernels;
#if defined(__x86_64__)
    case ABELRUN_ENGINE_AVX2:
        return has_avx2() ? &abelrun_avx2_kernels : NULL;
    case ABELRUN_ENGINE_AVX512:
        return has_avx512() ? &abelrun_avx512_kernels : NULL;
#elif defined(__aarch64__)
    case ABELRUN_ENGINE_NEON:
        return &abelrun_neon_kernels;
#endif
    default:
        return NULL;
    }
}

abelrun_engine abelrun_engine_best(void)
{
    static const abelrun_engine fastest_first[] = {ABELRUN_ENGINE_AVX512, ABELRUN_ENGINE_AVX2,
                                                   ABELRUN_ENGINE_NEON};
    for (size_t i = 0; i < sizeof fastest_first / sizeof *fastest_first; i++)
        if (kernels_of(fastest_first[i]))
            return fastest_first[i];
    return ABELRUN_ENGINE_PORTABLE;
}

const struct kernels *abelrun_kernels(abelrun_engine engine)
{
    return kernels_of(engine == ABELRUN_ENGINE_AUTO ? abelrun_engine_best() : engine);
}

bool abelrun_engine_available(abelrun_engine engine)
{
    return abelrun_kernels(engine) != NULL;
}

const char *abelrun_engine_name(abelrun_engine engine)
{
    static const char *const names[] = {"auto", "paper", "portable", "avx2", "avx512", "neon"};
    return (size_t)engine < sizeof names / sizeof *names ? names[engine] : NULL;
}

void abelrun_weights_complete(struct weights *weights)
{
    weights->goes_by_nibble = true;
    for (uint8_t nibble = 0; nibble < 16; nibble++) {
        const uint8_t *column = weights->of + nibble;
        weights->goes_by_nibble &= column[0x40] == column[0x60] && column[0x50] == column[0x70] &&
                                   !(column[0x60] && column[0x70]);
        weights->by_nibble[nibble] = column[0x60] | column[0x70];
        weights->letter_by_nibble[nibble] = nibble | (column[0x60] ? 0x60 : 0x70);
    }
}
