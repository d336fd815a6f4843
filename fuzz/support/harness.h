/* What every harness uses: libFuzzer's entry points, and the way to report a fault. */
#ifndef FUZZ_HARNESS_H
#define FUZZ_HARNESS_H

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/budget.h"
#include "model/instance.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed);
size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t room);

/* The inputs that met no check, because exhaustive search gave up or a pin was broken. */
extern int64_t fuzz_passed_over;

/* The files that a failure prints. Any may be NULL; all must be set to NULL before they end. */
void fuzz_show(const ttg_problem *problem, const ttg_schedule *schedule,
               const ttg_schedule *original);

/* Prints the case and the cause, and aborts, so that libFuzzer keeps the input. */
__attribute__((format(printf, 3, 4))) _Noreturn void fuzz_fail(const char *file, int line,
                                                               const char *format, ...);

#define REQUIRE(condition, ...) ((condition) ? (void)0 : fuzz_fail(__FILE__, __LINE__, __VA_ARGS__))
/* For what only a lack of memory can make false. */
#define NEED(condition) REQUIRE(condition, "%s", #condition)

/* Of a reader's outcome: success, or a refusal that says why. Frees the error. */
bool fuzz_is_read(ttg_status status, ttg_error *error);

static inline ttg_budget fuzz_budget(int microseconds) {
    return (ttg_budget){.work = microseconds * TTG_WORK_MS / 1000};
}

#endif
