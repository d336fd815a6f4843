/* Besides the usual changes: fresh problems with every key, other encodings, and odd numbers. */
#include <ctype.h>
#include <iconv.h>

#include "support/judges.h"
#include "support/mutators.h"
#include "support/tiny.h"

#define ANY(random, list) (list)[ttg_random_below(random, TTG_COUNT(list))]

/* Each of these gives 0 where it has nothing to offer. */
static size_t renew(uint8_t *data, size_t room, ttg_random *random) {
    tiny_case tiny =
        tiny_of_kind((uint64_t)ttg_random_below(random, 1 << 30), TINY_VERSION_2, 2, false);
    chk_file file = fuzz_problem_file(tiny.problem, (ttg_format)ttg_random_below(random, 2));
    size_t size = file.size <= room ? file.size : 0;
    memcpy(data, file.bytes, size);
    fuzz_file_free(file);
    tiny_free(&tiny);
    return size;
}

static size_t transcode(uint8_t *data, size_t size, size_t room, ttg_random *random) {
    static const char *const encodings[] = {"UTF-16",   "UTF-16LE", "UTF-16BE",    "UTF-32",
                                            "UTF-32LE", "UTF-32BE", "WINDOWS-1252"};
    char *made = malloc(room + 1), *end = made;
    iconv_t converter = iconv_open(ANY(random, encodings), "UTF-8");
    NEED(made && (intptr_t)converter != -1);
    iconv(converter, &(char *){(char *)data}, &size, &end, &room);
    iconv_close(converter);
    size = size ? 0 : (size_t)(end - made);
    memcpy(data, made, size);
    free(made);
    return size;
}

/* Puts something after the next digit or quote. */
static size_t insert(uint8_t *data, size_t size, size_t room, ttg_random *random) {
    static const char *const tails[] = {".0",
                                        ".5",
                                        ".001",
                                        ".0000000000000000001",
                                        "e0",
                                        "E+3",
                                        "e-3",
                                        "000e-3",
                                        "e18",
                                        "e400",
                                        "e-400",
                                        "e99999999999999999999",
                                        "223372036854775807",
                                        "223372036854775808"};
    static const char *const letters[] = {
        "\xf6",         "\x81",    "\xc3\xb6", "\xc0\x80", "\xed\xa0\x80", "\xf4\x90\x80\x80",
        "\xef\xbb\xbf", "\\u00f6", "\\u0000",  "\\ud800"};
    size_t at = size ? (size_t)ttg_random_below(random, (int)size) : 0;
    bool is_number = ttg_random_below(random, 2);
    while (at < size && !(is_number ? isdigit(data[at]) : data[at] == '"'))
        at++;
    const char *text = is_number ? ANY(random, tails) : ANY(random, letters);
    size_t length = strlen(text);
    if (at++ == size || size + length > room)
        return 0;
    memmove(data + at + length, data + at, size - at);
    for (size_t i = 0; i < length; i++)
        data[at + i] = (uint8_t)text[i];
    return size + length;
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed) {
    ttg_random random = {seed};
    int how = ttg_random_below(&random, 32);
    size_t made = how == 0   ? renew(data, room, &random)
                  : how == 1 ? transcode(data, size, room, &random)
                  : how < 8  ? insert(data, size, room, &random)
                  : how < 10 ? fuzz_mutate_text(data, size, room, &random)
                  : how < 26 ? fuzz_mutate_document(data, size, room, true, &random)
                             : 0;
    return made ? made : LLVMFuzzerMutate(data, size, room);
}
