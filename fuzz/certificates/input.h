/* An input is the choices that make a tiny problem, and then a certificate. */
#ifndef FUZZ_CERTIFICATES_INPUT_H
#define FUZZ_CERTIFICATES_INPUT_H

#include "support/tiny.h"

enum { PROBLEM_BYTES = 192, MOST_MESSAGES = 5 };

static inline tiny_case create_problem(const uint8_t *data) {
    tiny_choices choices = tiny_from_bytes(data, PROBLEM_BYTES);
    /* The last byte, which seldom serves as a choice, sets the version. */
    return tiny_create(&choices, data[PROBLEM_BYTES - 1] % 4 == 3 ? TINY_VERSION_2 : TINY_VERSION_1,
                       MOST_MESSAGES, true);
}

#endif
