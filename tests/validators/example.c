/* The validator as fuzz/example expects it, with the fault that the build names. */
#include "validator.h"

#ifndef PLANTED
#define PLANTED NO_FAULT
#endif

bool my_validator(const char *problem, const char *schedule, const char *original) {
    return validate(problem, schedule, original, PLANTED);
}
