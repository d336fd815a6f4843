/* Maps with known keys, and times in any unit. */
#include "input.h"

#include <inttypes.h>
#include <string.h>

/* The unit in which `name` spells `key`, or 0 if it is another key. */
static int64_t unit_of(chk_name name, const char *key, chk_dialect dialect) {
    size_t size = strlen(key);
    if (name.size != size)
        return 0;
    if (memcmp(name.text, key, size) == 0)
        return 1;
    if (dialect == CHK_EXACT || size < 3 || strcmp(key + size - 3, "_ns") != 0 ||
        memcmp(name.text, key, size - 2) != 0 || name.text[size - 1] != 's')
        return 0;
    return name.text[size - 2] == 'u' ? 1000 : name.text[size - 2] == 'm' ? 1000000 : 0;
}

static int64_t edit_distance(chk_name name, const char *key) {
    int64_t row[32], size = (int64_t)strlen(key);
    for (int64_t j = 0; j < 32; j++)
        row[j] = j;
    for (size_t i = 0; i < name.size && i < 100; i++) {
        int64_t diagonal = row[0]++;
        for (int64_t j = 1; j <= size; j++) {
            int64_t replaced = diagonal + (name.text[i] != key[j - 1]);
            diagonal = row[j];
            row[j] = chk_min(replaced, chk_min(row[j], row[j - 1]) + 1);
        }
    }
    return row[size];
}

static const char *nearest_key(chk_name name, const char *const *keys) {
    const char *nearest = *keys;
    for (; *keys; keys++)
        if (edit_distance(name, *keys) < edit_distance(name, nearest))
            nearest = *keys;
    return nearest;
}

/* Returns the first key that the dialect does not allow, if there is one. */
static chk_name read_fields(chk_cursor *cursor, const char *const *keys, chk_dialect dialect,
                            chk_record *record) {
    chk_name unknown = {0};
    *record = (chk_record){.run = cursor->run, .keys = keys};
    chk_token map = chk_next(cursor);
    CHK_REQUIRE(cursor->run, map.type == CHK_MAP, "expected a map with the key \"%s\"", keys[0]);
    for (int64_t i = 0; i < map.value; i++) {
        chk_name name = chk_text(cursor, "a key");
        int k = 0;
        while (keys[k] && !unit_of(name, keys[k], dialect))
            k++;
        if (keys[k]) {
            CHK_REQUIRE(cursor->run, !record->units[k], "\"%s\" is given twice; keep one", keys[k]);
            record->units[k] = unit_of(name, keys[k], dialect);
            record->values[k] = *cursor;
        } else if (!unknown.text && dialect != CHK_SCHEDULE &&
                   !(dialect == CHK_PROBLEM && chk_is(name, "comment"))) {
            unknown = name;
        }
        chk_skip(cursor, 1);
    }
    return unknown;
}

static void refuse_unknown(const chk_record *record, chk_name key) {
    CHK_REQUIRE(record->run, !key.text, "unknown key \"%.*s\"; the nearest known one is \"%s\"",
                CHK_SHOW(key), nearest_key(key, record->keys));
}

void chk_read_record(chk_cursor *cursor, const char *const *keys, chk_dialect dialect,
                     chk_record *record) {
    refuse_unknown(record, read_fields(cursor, keys, dialect, record));
}

void chk_read_document(chk_cursor cursor, const char *format, const char *const *keys,
                       chk_dialect dialect, chk_record *record) {
    chk_run *run = cursor.run;
    chk_name unknown = {0};
    bool is_map = cursor.at < cursor.end && chk_peek(cursor) == CHK_MAP;
    if (is_map)
        unknown = read_fields(&cursor, keys, dialect, record);
    if (!is_map || !chk_has(record, "format") || !chk_is(chk_text_field(record, "format"), format))
        chk_stop(run, CHK_BAD_INPUT,
                 "this is not of the format \"%s\"; see --help for the order "
                 "of the files",
                 format);
    if (cursor.at != cursor.end)
        chk_stop(run, CHK_BAD_INPUT, "bytes follow the end of the data; write the file again");
    if (chk_number(record, "version", 1, CHK_HUGE) > 1)
        chk_stop(run, CHK_BAD_INPUT, "its version is newer than 1; use a newer ttgap-check");
    refuse_unknown(record, unknown);
}

/* The key must be one of the record's. */
static int slot(const chk_record *record, const char *key) {
    int k = 0;
    while (strcmp(record->keys[k], key) != 0)
        k++;
    return k;
}

bool chk_has(const chk_record *record, const char *key) {
    return record->units[slot(record, key)] != 0;
}

chk_cursor chk_field(const chk_record *record, const char *key) {
    int k = slot(record, key);
    CHK_REQUIRE(record->run, record->units[k] == 1, "the key \"%s\" is missing; add it", key);
    return record->values[k];
}

chk_name chk_text_field(const chk_record *record, const char *key) {
    chk_cursor cursor = chk_field(record, key);
    return chk_text(&cursor, key);
}

bool chk_flag_field(const chk_record *record, const char *key) {
    chk_cursor cursor = chk_field(record, key);
    chk_token flag = chk_next(&cursor);
    CHK_REQUIRE(record->run, flag.type == CHK_BOOLEAN, "%s must be true or false", key);
    return flag.value;
}

/* A decimal in whole nanoseconds, or CHK_ABSENT. This is exact. The quotient below is the double
 * nearest to whole / unit, the reader made the double nearest to what was written, and no two
 * decimals of at most 15 digits have the same nearest double. json.c deals with longer ones. */
static int64_t whole_number(double decimal, int64_t unit) {
    double scaled = decimal * (double)unit;
    if (!(scaled >= -1e15 && scaled <= 1e15))
        return CHK_ABSENT;
    int64_t whole = (int64_t)(scaled < 0 ? scaled - 0.5 : scaled + 0.5);
    double quotient = (double)whole / (double)unit;
    return quotient == decimal ? whole : CHK_ABSENT;
}

int64_t chk_number(const chk_record *record, const char *key, int64_t least, int64_t most) {
    int k = slot(record, key);
    int64_t unit = record->units[k];
    chk_cursor cursor = unit ? record->values[k] : chk_field(record, key);
    chk_token item = chk_next(&cursor);
    chk_wide value = item.type == CHK_INTEGER ? (chk_wide)item.value * unit
                     : item.type == CHK_REAL  ? whole_number(item.real, unit)
                                              : CHK_ABSENT;
    CHK_REQUIRE(record->run, value >= least && value <= most,
                "%s must come to a whole number from %" PRId64 " to %" PRId64, key, least, most);
    return (int64_t)value;
}

int64_t chk_number_or(const chk_record *record, const char *key, int64_t least, int64_t most,
                      int64_t fallback) {
    return chk_has(record, key) ? chk_number(record, key, least, most) : fallback;
}
