/* The readers of `ttgap convert`. An input is the options, one to a line as name=value, and then
 * the files, each after a line that holds only %%. */
#include <zip.h>

#include "import/request.h"
#include "support/judges.h"
#include "support/mutators.h"

#define SEPARATOR "\n%%\n"
enum { MOST_PARTS = 8 };

/* The options, then the files; returns how many parts there are. */
static int split(const uint8_t *data, size_t size, ttg_input_file parts[MOST_PARTS]) {
    const uint8_t *end = data + size;
    for (int count = 0;; count++) {
        const uint8_t *next = count + 1 < MOST_PARTS
                                  ? memmem(data, (size_t)(end - data), SEPARATOR, strlen(SEPARATOR))
                                  : NULL;
        parts[count] = (ttg_input_file){"file", data, (size_t)((next ? next : end) - data)};
        if (!next)
            return count + 1;
        data = next + strlen(SEPARATOR);
    }
}

/* Lines that the converter refuses change nothing. */
static void set_options(ttg_converter *converter, ttg_input_file lines) {
    char *text = calloc(1, lines.size + 1), *rest = text;
    NEED(text);
    memcpy(text, lines.bytes, lines.size);
    for (char *value; (value = strsep(&rest, "\n"));) {
        const char *name = strsep(&value, "=");
        ttg_converter_set(converter, name, value, NULL);
    }
    free(text);
}

/* What is written must be readable. */
static void require_readable(const ttg_converter *converter) {
    for (ttg_format format = TTG_JSON; format <= TTG_MSGPACK; format++) {
        char *bytes;
        size_t size;
        ttg_problem *problem = NULL;
        ttg_schedule *schedule = NULL;
        ttg_error *error = NULL;
        ttg_status status = ttg_converter_encode(converter, format, &bytes, &size, &error);
        if (!fuzz_is_read(status, error))
            continue;
        status = ttg_converter_problem(converter)
                     ? ttg_problem_parse(bytes, size, &problem, &error)
                     : ttg_schedule_parse(bytes, size, &schedule, &error);
        REQUIRE(status == TTG_OK, "a converted file is refused: %s", ttg_error_message(error));
        ttg_problem_free(problem);
        ttg_schedule_free(schedule);
        free(bytes);
    }
}

/* A checksum would stop nearly every change to an archive. So files that start with the line
 * "part NAME" are packed into one here, and the workbook readers see what the fuzzer changes. */
static void add_files(ttg_converter *converter, const ttg_input_file *files, int count) {
    zip_source_t *buffer = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_t *archive = buffer ? zip_open_from_source(buffer, ZIP_TRUNCATE, NULL) : NULL;
    NEED(archive);
    zip_source_keep(buffer);
    int packed = 0;
    for (const ttg_input_file *file = files; file < files + count; file++) {
        const char *text = file->bytes, *end = memchr(text, '\n', file->size);
        if (!end || end - text <= 5 || memcmp(text, "part ", 5) != 0) {
            NEED(ttg_converter_add_bytes(converter, file->name, text, file->size, NULL) == TTG_OK);
            continue;
        }
        char name[64];
        snprintf(name, sizeof name, "%.*s", (int)(end - text - 5), text + 5);
        zip_source_t *part =
            zip_source_buffer(archive, end + 1, file->size - (size_t)(end + 1 - text), 0);
        zip_int64_t index = part ? zip_file_add(archive, name, part, ZIP_FL_OVERWRITE) : -1;
        if (index < 0)
            zip_source_free(part);
        else
            packed += zip_set_file_compression(archive, (zip_uint64_t)index, ZIP_CM_STORE, 0) == 0;
    }
    zip_stat_t made;
    if (!packed || zip_close(archive) != 0) {
        zip_discard(archive);
    } else if (zip_source_stat(buffer, &made) == 0 && zip_source_open(buffer) == 0) {
        char *bytes = malloc(made.size);
        NEED(bytes && zip_source_read(buffer, bytes, made.size) == (zip_int64_t)made.size);
        NEED(ttg_converter_add_bytes(converter, "workbook", bytes, made.size, NULL) == TTG_OK);
        free(bytes);
        zip_source_close(buffer);
    }
    zip_source_free(buffer);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    ttg_input_file parts[MOST_PARTS];
    int count = size ? split(data, size, parts) : 0;
    if (count < 2)
        return 0;
    ttg_converter *converter = ttg_converter_create();
    NEED(converter);
    set_options(converter, parts[0]);
    add_files(converter, parts + 1, count - 1);
    ttg_error *error = NULL;
    ttg_status status = ttg_convert(converter, &error);
    if (fuzz_is_read(status, error)) {
        const ttg_problem *problem = ttg_converter_problem(converter);
        fuzz_show(problem, NULL, NULL);
        if (problem)
            fuzz_round_trip_problem(problem);
        require_readable(converter);
        fuzz_show(NULL, NULL, NULL);
    }
    ttg_converter_free(converter);
    return 0;
}

/* Changes one part, with the later ones moved out of its way meanwhile. */
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed) {
    ttg_random random = {seed};
    ttg_input_file parts[MOST_PARTS];
    int how = ttg_random_below(&random, 8), count = split(data, size, parts);
    if (how == 0 || count < 2 || size > room)
        return LLVMFuzzerMutate(data, size, room);
    ttg_input_file part = parts[how == 1 ? 0 : 1 + ttg_random_below(&random, count - 1)];
    uint8_t *start = (uint8_t *)part.bytes;
    size_t before = (size_t)(start - data), after = size - before - part.size;
    size_t space = room - before - after;
    memmove(data + room - after, start + part.size, after);
    size_t made = how > 3 ? fuzz_mutate_document(start, part.size, space, false, &random) : 0;
    made = made ? made : fuzz_mutate_text(start, part.size, space, &random);
    memmove(start + made, data + room - after, after);
    return before + made + after;
}
