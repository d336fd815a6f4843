/* Maps with known keys, and times in any unit. */
#include "input.h"

/* The unit in which `name` spells `key`, or 0 if it is another key. */
static int64_t unit_of(text name, const char *key, dialect kind) {
    size_t size = strlen(key);
    if (name.size != size || memcmp(name.start, key, size - 2) != 0 ||
        name.start[size - 1] != key[size - 1])
        return 0;
    char unit = name.start[size - 2];
    bool is_time = kind != EXACT && strstr(key, "_ns");
    return unit == key[size - 2] ? 1
           : !is_time            ? 0
           : unit == 'u'         ? 1000
           : unit == 'm'         ? 1000000
                                 : 0;
}

/* The key that shares the most pairs of letters with the name; of those, the shortest. */
static const char *nearest_key(text name, const char *const *keys) {
    const char *nearest = *keys;
    for (int64_t best = INT64_MIN; *keys; keys++) {
        int64_t score = -(int64_t)strlen(*keys);
        for (const char *pair = *keys; pair[1]; pair++)
            score += memmem(name.start, name.size, pair, 2) ? 4 : 0;
        nearest = score > best ? *keys : nearest;
        best = MAX(best, score);
    }
    return nearest;
}

record chk_record(cursor *in, const char *const *keys, dialect kind) {
    record map = {.run = in->run, .keys = keys};
    token head = chk_next(in);
    REQUIRE(in, head.type == MAP, "expected a map with the key \"%s\"", keys[0]);
    for (int64_t i = 0; i < head.value; i++) {
        text name = chk_text(in, "a key");
        int k = 0;
        while (keys[k] && !unit_of(name, keys[k], kind))
            k++;
        REQUIRE(in, keys[k] || kind == SCHEDULE || (kind == PROBLEM && chk_is(name, "comment")),
                "unknown key " NAME "; did you mean \"%s\"?", SHOW(name), nearest_key(name, keys));
        if (keys[k]) {
            REQUIRE(in, !map.units[k], "\"%s\" is given twice; keep one", keys[k]);
            map.units[k] = unit_of(name, keys[k], kind);
            map.values[k] = *in;
        }
        chk_skip(in, 1, 1);
    }
    return map;
}

record chk_document(cursor in, const char *format, const char *const *keys, dialect kind) {
    static const char *const header_keys[] = {"format", "version", NULL};
    cursor rest = in;
    record header = {.keys = header_keys};
    if (chk_peek(in).type == MAP)
        header = chk_record(&rest, header_keys, SCHEDULE);
    if (!chk_has(&header, "format") || !chk_is(chk_name(&header, "format"), format))
        chk_stop(in.run, CHK_BAD_INPUT, "its format is not \"%s\"; see --help", format);
    if (rest.at != rest.end)
        chk_stop(in.run, CHK_BAD_INPUT, "bytes follow the end of the data; write the file again");
    if (chk_number(&header, "version", 1, BIG) > 1)
        chk_stop(in.run, CHK_BAD_INPUT, "its version is newer than 1; use a newer ttgap-check");
    return chk_record(&in, keys, kind);
}

/* The key must be one of the record's. */
static int slot(const char *const *keys, const char *key) {
    return strcmp(*keys, key) == 0 ? 0 : 1 + slot(keys + 1, key);
}

bool chk_has(const record *map, const char *key) {
    return map->units[slot(map->keys, key)] != 0;
}

cursor chk_field(const record *map, const char *key) {
    REQUIRE(map, map->units[slot(map->keys, key)] == 1, "the key \"%s\" is missing; add it", key);
    return map->values[slot(map->keys, key)];
}

text chk_name(const record *map, const char *key) {
    cursor in = chk_field(map, key);
    return chk_text(&in, key);
}

bool chk_flag(const record *map, const char *key) {
    token flag = chk_peek(chk_field(map, key));
    REQUIRE(map, flag.type == BOOLEAN, "%s must be true or false", key);
    return flag.value;
}

/* A decimal in whole nanoseconds, or ABSENT. This is exact. The quotient below is the double
 * nearest to whole / unit, the parser made the double nearest to what was written, and no two
 * decimals of at most 15 digits have the same nearest double. json.c deals with longer ones. */
static int64_t whole_number(int64_t bits, double unit) {
    double decimal;
    memcpy(&decimal, &bits, sizeof decimal);
    if (!(decimal * unit >= -1e15 && decimal * unit <= 1e15))
        return ABSENT;
    int64_t whole = (int64_t)(decimal * unit + (decimal < 0 ? -0.5 : 0.5));
    return (double)((double)whole / unit) == decimal ? whole : ABSENT;
}

int64_t chk_number(const record *map, const char *key, int64_t least, int64_t most) {
    int k = slot(map->keys, key);
    token item = chk_peek(map->units[k] ? map->values[k] : chk_field(map, key));
    wide value = item.type == REAL ? whole_number(item.value, (double)map->units[k])
                                   : (wide)item.value * map->units[k];
    REQUIRE(map, (item.type == INTEGER || item.type == REAL) && value >= least && value <= most,
            "%s must come to a whole number from %" PRId64 " to %" PRId64, key, least, most);
    return (int64_t)value;
}

int64_t chk_option(const record *map, const char *key, int64_t most, int64_t fallback) {
    return chk_has(map, key) ? chk_number(map, key, 0, most) : fallback;
}
