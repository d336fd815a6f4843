#include "solve/cubes/part.h"

#include <sha2.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/error.h"
#include "format/file.h"
#include "format/schema.h"
#include "lcg/lcg.h"
#include "model/limits.h"
#include "model/verify.h"

#define FORMAT "ttgap-part"
/* After the head of the map. */
#define MAGIC                                                                                      \
    "\xa6"                                                                                         \
    "format\xaa" FORMAT

enum { SEAL = 64, FACT_WORDS = 4, SYMMETRY_WORDS = 2 + TTG_MAX_SYMMETRY_LENGTH };
enum {
    KIND,
    VERSION,
    PROBLEM,
    ORIGINAL,
    FACTS,
    LISTS,
    SCHEDULE,
    BOUND,
    GRID,
    NEWER,
    SYMMETRY,
    STEPS,
    KEYS
};

static const ttg_key keys[KEYS] = {
    {"format", TTG_REQUIRED},          {"version", TTG_REQUIRED},  {"problem", TTG_REQUIRED},
    {"original", TTG_REQUIRED},        {"facts", TTG_REQUIRED},    {"symmetry_lists", TTG_REQUIRED},
    {"schedule", TTG_REQUIRED},        {"bound_ns", TTG_REQUIRED}, {"grid_ns", TTG_REQUIRED},
    {"needs_version_2", TTG_REQUIRED}, {"symmetry", TTG_REQUIRED}, {"steps", TTG_REQUIRED}};

/* ---- Writing ---- */

static void pack_bytes(msgpack_packer *packer, int key, const void *bytes, size_t size) {
    ttg_pack_text(packer, keys[key].name);
    msgpack_pack_bin_with_body(packer, bytes ? bytes : "", size);
}

static void pack_cube(msgpack_packer *packer, const ttg_lcg_cube *cube) {
    ttg_pack_list_field(packer, keys[FACTS].name, FACT_WORDS * cube->count);
    for (const ttg_fact *fact = cube->facts; fact < cube->facts + cube->count; fact++)
        for (int i = 0; i < FACT_WORDS; i++)
            msgpack_pack_int64(packer, i < ttg_fact_length(fact->items[0]) ? fact->items[i] : 0);
    ttg_pack_list_field(packer, keys[LISTS].name, SYMMETRY_WORDS * cube->symmetries.count);
    for (int s = 0; s < cube->symmetries.count; s++) {
        const ttg_symmetry *list = &cube->symmetries.lists[s];
        msgpack_pack_int(packer, list->prime);
        msgpack_pack_int(packer, list->count);
        for (int i = 0; i < TTG_MAX_SYMMETRY_LENGTH; i++)
            msgpack_pack_int(packer, i < list->count ? list->messages[i] : 0);
    }
}

static void pack_schedule(ttg_buffer *buffer, const ttg_incumbent *incumbent) {
    const ttg_plan *plan = ttg_plan_of(incumbent->best);
    ttg_schedule *schedule = plan ? ttg_plan_to_schedule(incumbent->instance, plan) : NULL;
    char *bytes = NULL;
    size_t size = 0;
    buffer->failed |= plan && (!schedule || ttg_schedule_encode(schedule, TTG_MSGPACK, &bytes,
                                                                &size, NULL) != TTG_OK);
    pack_bytes(&buffer->packer, SCHEDULE, bytes, size);
    free(bytes);
    ttg_schedule_free(schedule);
}

/* A bound of 0 stands for no proof. */
static void pack_proof(msgpack_packer *packer, const ttg_proof *proof) {
    ttg_pack_integer_field(packer, keys[BOUND].name, proof->bound);
    ttg_pack_integer_field(packer, keys[GRID].name, proof->grid);
    ttg_pack_boolean_field(packer, keys[NEWER].name, proof->needs_version_2);
    pack_bytes(packer, SYMMETRY, proof->symmetry.items, (size_t)proof->symmetry.count);
    pack_bytes(packer, STEPS, proof->steps.items, (size_t)proof->steps.count);
}

ttg_status ttg_part_write(const ttg_part *part, const ttg_incumbent *incumbent,
                          const ttg_proof *proof, const char *path, ttg_error **error) {
    ttg_buffer buffer;
    msgpack_packer *packer = ttg_buffer_init(&buffer);
    ttg_pack_map(packer, KEYS);
    ttg_pack_text_field(packer, keys[KIND].name, FORMAT);
    ttg_pack_integer_field(packer, keys[VERSION].name, 1);
    pack_bytes(packer, PROBLEM, part->problem.items, (size_t)part->problem.count);
    pack_bytes(packer, ORIGINAL, part->original.items, (size_t)part->original.count);
    pack_cube(packer, &part->cube);
    pack_schedule(&buffer, incumbent);
    pack_proof(packer, proof ? proof : &(ttg_proof){0});
    char seal[SEAL + 1];
    ttg_buffer_append(
        &buffer, SHA256Data((uint8_t *)buffer.bytes.items, (size_t)buffer.bytes.count, seal), SEAL);
    ttg_status status = TTG_OK;
    if (buffer.failed)
        status = ttg_out_of_memory(error);
    else if (buffer.bytes.count > TTG_MAX_FILE_BYTES)
        status = TTG_FAIL(
            error, TTG_UNKNOWN,
            "%s: the proof is above the limit of %d MiB for a file; split it into smaller parts",
            path, TTG_MAX_FILE_BYTES >> 20);
    else
        status = ttg_file_write(path, buffer.bytes.items, (size_t)buffer.bytes.count, error);
    free(buffer.bytes.items);
    return status;
}

/* ---- Reading ---- */

static void read_bytes(ttg_reader *reader, const ttg_field *field, ttg_bytes *bytes) {
    if (reader->status == TTG_OK && field->value->type != MSGPACK_OBJECT_BIN)
        ttg_refuse(reader, "%s must be binary", field->key);
    if (reader->status != TTG_OK)
        return;
    msgpack_object_bin content = field->value->via.bin;
    if (content.size > 0 && ttg_reader_check(reader, TTG_RESERVE(*bytes, content.size))) {
        memcpy(bytes->items, content.ptr, content.size);
        bytes->count = (int)content.size;
    }
}

/* Returns how many items of so many words the list has. */
static int read_words(ttg_reader *reader, const ttg_field *field, int width, int most,
                      int64_t *words) {
    msgpack_object_array list = ttg_read_list(reader, field, width * most);
    for (uint32_t i = 0; i < list.size; i++) {
        ttg_field item = ttg_field_item(field, &list.ptr[i]);
        words[i] = ttg_read_integer(reader, &item, 0);
    }
    return (int)list.size / width;
}

static void read_cube(ttg_reader *reader, const ttg_field *fields, ttg_lcg_cube *cube) {
    int64_t words[FACT_WORDS * TTG_MAX_CUBE_SIZE];
    cube->count = read_words(reader, &fields[FACTS], FACT_WORDS, TTG_MAX_CUBE_SIZE, words);
    for (int i = 0; i < cube->count; i++)
        memcpy(cube->facts[i].items, words + FACT_WORDS * i, sizeof cube->facts[i].items);
    cube->symmetries.count =
        read_words(reader, &fields[LISTS], SYMMETRY_WORDS, TTG_MAX_SYMMETRIES, words);
    for (int s = 0; s < cube->symmetries.count; s++) {
        const int64_t *word = words + SYMMETRY_WORDS * s;
        ttg_symmetry *list = &cube->symmetries.lists[s];
        list->prime = (int)*word++;
        list->count = (int)*word++;
        for (int i = 0; i < TTG_MAX_SYMMETRY_LENGTH; i++)
            list->messages[i] = (int)word[i];
    }
}

static void read_proof(ttg_reader *reader, const ttg_field *fields, ttg_part *part) {
    ttg_time bound = ttg_read_integer(reader, &fields[BOUND], 0);
    ttg_proof *proof = part->proof = bound > 0 ? calloc(1, sizeof *proof) : NULL;
    if (!ttg_reader_check(reader, proof || bound <= 0) || !proof)
        return;
    proof->bound = bound;
    proof->grid = ttg_read_integer(reader, &fields[GRID], 0);
    proof->needs_version_2 = ttg_read_boolean(reader, &fields[NEWER], false);
    read_bytes(reader, &fields[SYMMETRY], &proof->symmetry);
    read_bytes(reader, &fields[STEPS], &proof->steps);
}

static void walk_part(ttg_reader *reader, const msgpack_object *top, void *result) {
    ttg_part *part = result;
    ttg_field fields[KEYS];
    ttg_bytes schedule = {0};
    ttg_read_header(reader, top, FORMAT);
    ttg_read_fields(reader, top, keys, KEYS, fields);
    read_bytes(reader, &fields[PROBLEM], &part->problem);
    read_bytes(reader, &fields[ORIGINAL], &part->original);
    read_cube(reader, fields, &part->cube);
    read_proof(reader, fields, part);
    read_bytes(reader, &fields[SCHEDULE], &schedule);
    if (schedule.count > 0)
        reader->status = ttg_schedule_parse(schedule.items, (size_t)schedule.count, &part->schedule,
                                            reader->error);
    free(schedule.items);
}

static bool has_magic(const char *bytes, size_t size) {
    return size >= sizeof MAGIC && memcmp(bytes + 1, MAGIC, sizeof MAGIC - 1) == 0;
}

static bool is_sealed(const char *bytes, size_t size) {
    char seal[SEAL + 1];
    return size > SEAL && memcmp(SHA256Data((const uint8_t *)bytes, size - SEAL, seal),
                                 bytes + size - SEAL, SEAL) == 0;
}

ttg_status ttg_part_read(const char *path, ttg_part *part, ttg_error **error) {
    char *bytes;
    size_t size;
    ttg_status status = ttg_file_read(path, &bytes, &size, error);
    if (status != TTG_OK)
        return status;
    if (!has_magic(bytes, size))
        status = TTG_FAIL(error, TTG_BAD_INPUT, "it is no file of `ttgap split` or `ttgap prove`");
    else if (!is_sealed(bytes, size))
        status = TTG_FAIL(error, TTG_BAD_INPUT, "it is cut short or damaged; make it again");
    else
        status = ttg_walk_bytes(bytes, size - SEAL, walk_part, part, error);
    if (status == TTG_BAD_INPUT)
        ttg_error_locate(error, path);
    free(bytes);
    return status;
}

bool ttg_is_part(const char *path) {
    char head[sizeof MAGIC];
    struct stat facts;
    /* Peeking into a pipe would take bytes from its real reader. */
    FILE *stream = stat(path, &facts) == 0 && S_ISREG(facts.st_mode) ? fopen(path, "re") : NULL;
    bool found = stream && has_magic(head, fread(head, 1, sizeof head, stream));
    if (stream)
        fclose(stream);
    return found;
}

void ttg_part_free(ttg_part *part) {
    free(part->problem.items);
    free(part->original.items);
    ttg_schedule_free(part->schedule);
    ttg_proof_free(part->proof);
    *part = (ttg_part){0};
}

/* ---- What a part means ---- */

static ttg_status keep_packed(ttg_buffer *buffer, ttg_bytes *bytes, ttg_error **error) {
    *bytes =
        (ttg_bytes){(uint8_t *)buffer->bytes.items, buffer->bytes.count, buffer->bytes.capacity};
    return buffer->failed ? ttg_out_of_memory(error) : TTG_OK;
}

ttg_status ttg_part_describe(ttg_part *part, const ttg_problem *problem,
                             const ttg_schedule *original, ttg_error **error) {
    ttg_buffer buffer;
    ttg_problem_pack(problem, ttg_buffer_init(&buffer));
    ttg_status status = keep_packed(&buffer, &part->problem, error);
    if (status != TTG_OK || !original)
        return status;
    ttg_schedule_pack(original, ttg_buffer_init(&buffer));
    return keep_packed(&buffer, &part->original, error);
}

static bool same_bytes(const ttg_bytes *a, const ttg_bytes *b) {
    return a->count == b->count &&
           (a->count == 0 || memcmp(a->items, b->items, (size_t)a->count) == 0);
}

/* What a part does not use of its symmetries is zero. */
bool ttg_parts_are_akin(const ttg_part *a, const ttg_part *b) {
    return same_bytes(&a->problem, &b->problem) && same_bytes(&a->original, &b->original) &&
           memcmp(&a->cube.symmetries, &b->cube.symmetries, sizeof a->cube.symmetries) == 0;
}

ttg_status ttg_part_offer(const ttg_part *part, ttg_incumbent *incumbent, ttg_error **error) {
    if (!part->schedule)
        return TTG_OK;
    ttg_plan *plan = ttg_plan_from_schedule(incumbent->instance, part->schedule);
    ttg_status status = plan ? ttg_verify_plan(incumbent->instance, plan, NULL) : TTG_FAILURE;
    if (status == TTG_OK && !ttg_incumbent_offer(incumbent, plan))
        status = TTG_FAILURE;
    ttg_plan_free(plan);
    if (status == TTG_NO)
        return TTG_FAIL(error, TTG_BAD_INPUT, "its schedule breaks a rule");
    return status == TTG_OK ? TTG_OK : ttg_out_of_memory(error);
}

ttg_status ttg_part_open(const ttg_part *part, const ttg_solver *solver, ttg_result **result,
                         ttg_error **error) {
    ttg_problem *problem;
    ttg_schedule *original = NULL;
    *result = NULL;
    ttg_status status =
        ttg_problem_parse(part->problem.items, (size_t)part->problem.count, &problem, error);
    if (status == TTG_OK && part->original.count > 0)
        status = ttg_schedule_parse(part->original.items, (size_t)part->original.count, &original,
                                    error);
    if (status == TTG_OK)
        status = ttg_result_create(solver, problem, original, result, error);
    if (!*result) {
        ttg_schedule_free(original);
        ttg_problem_free(problem);
        return status;
    }
    (*result)->own_problem = problem;
    (*result)->own_original = original;
    if (status == TTG_OK && !ttg_cube_is_valid((*result)->incumbent.instance, &part->cube))
        return TTG_FAIL(error, TTG_BAD_INPUT,
                        "the part's cube does not fit its problem; split again");
    return status == TTG_OK ? ttg_part_offer(part, &(*result)->incumbent, error) : status;
}

const char *ttg_part_label(const char *path) {
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    return name + (strncmp(name, TTG_PART_PREFIX, strlen(TTG_PART_PREFIX)) == 0
                       ? strlen(TTG_PART_PREFIX)
                       : 0);
}
