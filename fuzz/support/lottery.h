/* The frame of a harness whose bytes become a tiny problem and draw one check. Each part of the
 * program then runs alone, so that another part cannot hide its fault. */
#ifndef FUZZ_LOTTERY_H
#define FUZZ_LOTTERY_H

#include "support/specimen.h"

typedef struct {
    specimen_check *run;
    int share; /* of 256, one byte's worth; slow checks have small ones */
} fuzz_lot;

typedef struct {
    const fuzz_lot *lots;
    int most_messages;
    int64_t most_steps;         /* of exhaustive search; a harder problem is passed over */
    bool distorts;              /* some problems get very large times or periods */
    specimen_check *broken_pin; /* for an instance that is unfit for searching; may be NULL */
} fuzz_lottery;

/* The harness defines this. */
extern const fuzz_lottery fuzz_harness;

#endif
