/* Mutators that keep an input's structure, so that it gets past the first checks of a reader.
 * Each changes the bytes in place and returns their new size, which is at most `room`. */
#ifndef FUZZ_MUTATORS_H
#define FUZZ_MUTATORS_H

#include "base/random.h"
#include "support/harness.h"

/* Bytes that are each one choice (support/tiny.h), of which the first `header` say what to do with
 * the problem that the rest describe. Fills the room, as choices past the end are all the same. */
size_t fuzz_mutate_choices(uint8_t *data, size_t size, size_t room, size_t header,
                           ttg_random *random);

/* JSON or MessagePack: one value, list or map. 0 where the bytes are neither, or do not fit. */
size_t fuzz_mutate_document(uint8_t *data, size_t size, size_t room, bool either_format,
                            ttg_random *random);

/* Tables, XML and other text: one line, one cell or word, or one number. */
size_t fuzz_mutate_text(uint8_t *data, size_t size, size_t room, ttg_random *random);

/* A neighbour of the number, or one at a limit of the program or of an integer type. */
int64_t fuzz_mutate_number(int64_t number, ttg_random *random);

#endif
