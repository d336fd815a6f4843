/* Maps with known keys, and times in any unit. */
#include "input.h"

/* Takes the next key off a list of them; it is empty at the end. */
static text next_key(const char **keys) {
    text key = {*keys, (size_t)(strchrnul(*keys, ' ') - *keys)};
    *keys += key.size + (key.start[key.size] == ' ');
    return key;
}

/* The power of ten of the unit in which `name` spells `key`, or -1 if it is another key. */
static int scale_of(text name, text key, dialect kind) {
    if (name.size != key.size || key.size < 2 || memcmp(name.start, key.start, key.size - 2) != 0)
        return -1;
    const char *unit = name.start + key.size - 2, *own = key.start + key.size - 2;
    if (kind == EXACT || key.size < 3 || memcmp(own - 1, "_ns", 3) != 0 || unit[1] != 's')
        return memcmp(unit, own, 2) == 0 ? 0 : -1;
    return *unit == 'n' ? 0 : *unit == 'u' ? 3 : *unit == 'm' ? 6 : -1;
}

/* The key that shares the most pairs of letters with the name; of those, the shortest. */
static text nearest_key(text name, const char *keys) {
    text nearest = {keys, 0};
    for (int64_t best = INT64_MIN; *keys;) {
        text key = next_key(&keys);
        int64_t score = key.size > 1 ? -(int64_t)key.size : INT64_MIN;
        for (size_t i = 0; i + 1 < key.size; i++)
            score += memmem(name.start, name.size, key.start + i, 2) ? 4 : 0;
        nearest = score > best ? key : nearest;
        best = MAX(best, score);
    }
    return nearest;
}

static void read_member(cursor *in, const char *keys, dialect kind, record *map) {
    text name = chk_text(in, "a key"), key = {0};
    int scale = -1;
    bool too_new = false;
    for (const char *rest = keys; *rest && scale < 0; scale = scale_of(name, key, kind))
        too_new |= *(key = next_key(&rest)).start == '|' && in->version < 2;
    REQUIRE(in, scale >= 0 || kind == SCHEDULE || (kind == PROBLEM && chk_is(name, "comment")),
            "unknown key " NAME "; did you mean " NAME "?", SHOW(name),
            SHOW(nearest_key(name, keys)));
    REQUIRE(in, scale < 0 || !too_new || kind == SCHEDULE,
            "the key " NAME " belongs to version 2; state \"version\": 2", SHOW(name));
    if (scale < 0 || too_new)
        return;
    for (int i = 0; i < map->count; i++)
        REQUIRE(in, map->members[i].key.start != key.start, NAME " is given twice; keep one",
                SHOW(key));
    map->members[map->count++] = (member){key, *in, scale};
}

record chk_record(cursor *in, const char *keys, dialect kind) {
    record map = {.run = in->run};
    token head = chk_next(in);
    REQUIRE(in, head.type == MAP, "expected a map with some of the keys: %s", keys);
    for (int64_t i = 0; i < head.value; i++, chk_skip(in, 1, 1))
        read_member(in, keys, kind, &map);
    return map;
}

record chk_document(cursor in, const char *format, const char *keys, dialect kind) {
    cursor rest = in;
    record header = {.run = in.run};
    if (chk_peek(in).type == MAP)
        header = chk_record(&rest, "format version", SCHEDULE);
    if (!chk_has(&header, "format") || !chk_is(chk_name(&header, "format"), format))
        chk_stop(in.run, CHK_BAD_INPUT, "its format is not \"%s\"; see --help", format);
    if (rest.at != rest.end)
        chk_stop(in.run, CHK_BAD_INPUT, "bytes follow the end of the data; write the file again");
    if (chk_number(&header, "version", 1, INT64_MAX) > 2)
        chk_stop(in.run, CHK_BAD_INPUT, "its version is newer than 2; use a newer ttgap-check");
    in.version = (int)chk_number(&header, "version", 1, 2);
    return chk_record(&in, keys, kind);
}

const member *chk_member(const record *map, const char *key, bool required) {
    for (int i = 0; i < map->count; i++)
        if (*map->members[i].key.start == *key && chk_is(map->members[i].key, key))
            return &map->members[i];
    REQUIRE(map, !required, "the key \"%s\" is missing; add it", key);
    return NULL;
}

text chk_name(const record *map, const char *key) {
    cursor in = chk_field(map, key);
    text name = chk_text(&in, key);
    for (size_t i = 0, size; i < name.size; i += size)
        REQUIRE(map, (size = chk_character((text){name.start + i, name.size - i})) > 0,
                "%s must be UTF-8 text without a NUL", key);
    return name;
}

bool chk_flag(const record *map, const char *key, bool fallback) {
    token flag = chk_has(map, key) ? chk_peek(chk_field(map, key)) : (token){BOOLEAN, fallback};
    REQUIRE(map, flag.type == BOOLEAN, "%s must be true or false", key);
    return flag.value;
}

int64_t chk_number(const record *map, const char *key, int64_t least, int64_t most) {
    const member *number = chk_member(map, key, true);
    wide value = chk_whole(number->value, number->scale);
    REQUIRE(map, value >= least && value <= most,
            "%s must come to a whole number from %" PRId64 " to %" PRId64, key, least, most);
    return (int64_t)value;
}
