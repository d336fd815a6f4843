/* The tree is packed afresh, and one value comes out changed. */
#include <math.h>

#include "format/document.h"
#include "support/mutators.h"

typedef struct {
    ttg_random *random;
    TTG_VECTOR(const msgpack_object *) values;
    const msgpack_object *target;
    bool everywhere; /* the target is an integer, and all that equal it become `replacement` */
    int64_t replacement;
    msgpack_packer *packer;
} edit;

static int below(edit *e, int count) {
    return ttg_random_below(e->random, count);
}

static bool is_integer(const msgpack_object *value) {
    return value->type == MSGPACK_OBJECT_POSITIVE_INTEGER ||
           value->type == MSGPACK_OBJECT_NEGATIVE_INTEGER;
}

/* An item of a list is one value, and one of a map is two. */
static int width(const msgpack_object *value) {
    return value->type == MSGPACK_OBJECT_MAP ? 2 : value->type == MSGPACK_OBJECT_ARRAY;
}

static int length(const msgpack_object *value) {
    return (int)(width(value) == 2 ? value->via.map.size
                 : width(value)    ? value->via.array.size
                                   : 0);
}

static const msgpack_object *child(const msgpack_object *value, int item, int part) {
    if (width(value) == 1)
        return &value->via.array.ptr[item];
    return part ? &value->via.map.ptr[item].val : &value->via.map.ptr[item].key;
}

static void collect(edit *e, const msgpack_object *value) {
    NEED(TTG_PUSH(e->values, value));
    for (int item = 0; item < length(value); item++)
        for (int part = 0; part < width(value); part++)
            collect(e, child(value, item, part));
}

/* Any value of the document, and if possible one of that type. */
static const msgpack_object *donor(edit *e, msgpack_object_type type) {
    const msgpack_object *value = e->target;
    for (int tries = 0; tries < 20 && (value == e->target || value->type != type); tries++)
        value = e->values.items[below(e, e->values.count)];
    return value;
}

static void pack_head(edit *e, const msgpack_object *value, int count) {
    if (width(value) == 2)
        msgpack_pack_map(e->packer, (size_t)count);
    else
        msgpack_pack_array(e->packer, (size_t)count);
}

static void copy_item(edit *e, const msgpack_object *value, int item) {
    for (int part = 0; part < width(value); part++)
        msgpack_pack_object(e->packer, *child(value, item, part));
}

/* Removes an item, swaps two, or inserts one from this or another list or map. */
static void pack_rearranged(edit *e, const msgpack_object *value) {
    enum { REMOVE, SWAP, INSERT };
    int count = length(value), how = count ? below(e, 3) : INSERT;
    int a = below(e, count + (how == INSERT)), b = below(e, count);
    const msgpack_object *source = count && below(e, 2) ? value : donor(e, value->type);
    bool inserts = how == INSERT && source->type == value->type && length(source) > 0;
    pack_head(e, value, count + inserts - (how == REMOVE));
    for (int item = 0; item <= count; item++) {
        if (item == a && inserts)
            copy_item(e, source, below(e, length(source)));
        if (item < count && (item != a || how != REMOVE))
            copy_item(e, value, how != SWAP ? item : item == a ? b : item == b ? a : item);
    }
}

/* Through libFuzzer, which knows the dictionary. */
static void pack_respelled(edit *e, msgpack_object_str text) {
    uint8_t bytes[128];
    size_t size = below(e, 3) ? (size_t)ttg_min(text.size, sizeof bytes) : 0;
    if (size > 0)
        memcpy(bytes, text.ptr, size);
    if (size > 3 && !memcmp(bytes + size - 3, "_ns", 3) && below(e, 2))
        bytes[size - 2] = below(e, 2) ? 'u' : 'm';
    else
        size = LLVMFuzzerMutate(bytes, size, sizeof bytes);
    msgpack_pack_str_with_body(e->packer, bytes, size);
}

static void pack_stranger(edit *e) {
    static const double reals[] = {0.29, 12.5, 1e-7, 1000.0, 1e19, -0.0, 1e308, INFINITY, NAN};
    const msgpack_object strangers[] = {
        {.type = MSGPACK_OBJECT_NIL},
        {.type = MSGPACK_OBJECT_BOOLEAN, .via.boolean = below(e, 2)},
        {.type = MSGPACK_OBJECT_POSITIVE_INTEGER, .via.u64 = UINT64_MAX},
        {.type = MSGPACK_OBJECT_FLOAT32, .via.f64 = reals[below(e, 6)]},
        {.type = MSGPACK_OBJECT_FLOAT64, .via.f64 = reals[below(e, TTG_COUNT(reals))]},
        {.type = MSGPACK_OBJECT_BIN, .via.bin = {1, "A"}},
        {.type = MSGPACK_OBJECT_ARRAY},
        {.type = MSGPACK_OBJECT_MAP},
        *e->values.items[below(e, e->values.count)]};
    msgpack_pack_object(e->packer, strangers[below(e, TTG_COUNT(strangers))]);
}

static void pack_changed(edit *e, const msgpack_object *value) {
    int how = below(e, 8);
    if (how == 0)
        pack_stranger(e);
    else if (how > 2 && is_integer(value))
        msgpack_pack_int64(e->packer, e->replacement);
    else if (how > 2 && width(value))
        pack_rearranged(e, value);
    else if (how > 4 && value->type == MSGPACK_OBJECT_STR)
        pack_respelled(e, value->via.str);
    else
        msgpack_pack_object(e->packer, *donor(e, value->type));
}

static void pack(edit *e, const msgpack_object *value) {
    if (e->everywhere && is_integer(value) && value->via.i64 == e->target->via.i64) {
        msgpack_pack_int64(e->packer, e->replacement);
    } else if (value == e->target) {
        pack_changed(e, value);
    } else if (width(value)) {
        pack_head(e, value, length(value));
        for (int item = 0; item < length(value); item++)
            for (int part = 0; part < width(value); part++)
                pack(e, child(value, item, part));
    } else {
        msgpack_pack_object(e->packer, *value);
    }
}

/* Half of the time a number: most values are keys, and a changed key is refused at once. */
static void choose_target(edit *e) {
    e->target = e->values.items[below(e, e->values.count)];
    if (below(e, 2))
        e->target = donor(e, MSGPACK_OBJECT_POSITIVE_INTEGER);
    if (is_integer(e->target)) {
        e->replacement = fuzz_mutate_number(e->target->via.i64, e->random);
        e->everywhere = below(e, 4) == 0;
    }
}

size_t fuzz_mutate_document(uint8_t *data, size_t size, size_t room, bool either_format,
                            ttg_random *random) {
    ttg_document document;
    char *bytes = NULL;
    size_t made = 0;
    bool parsed = ttg_document_parse(data, size, &document, NULL) == TTG_OK;
    if (parsed && either_format && ttg_random_below(random, 16) == 0) {
        ttg_format other = document.packed.bytes.count > 0 ? TTG_MSGPACK : TTG_JSON;
        ttg_document_encode(&document, other, &bytes, &made, NULL);
    } else if (parsed) {
        ttg_buffer buffer;
        edit e = {.random = random, .packer = ttg_buffer_init(&buffer)};
        bool as_json = document.packed.bytes.count > 0;
        collect(&e, &document.tree.data);
        choose_target(&e);
        pack(&e, &document.tree.data);
        ttg_buffer_encode(&buffer, as_json ? TTG_JSON : TTG_MSGPACK, &bytes, &made, NULL);
        free(e.values.items);
    }
    ttg_document_free(&document);
    made = bytes && made <= room ? made : 0;
    if (made > 0)
        memcpy(data, bytes, made);
    free(bytes);
    return made;
}
