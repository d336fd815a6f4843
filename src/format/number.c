#include "format/number.h"

#include <inttypes.h>
#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Whatever locale the program has set, numbers in files have a decimal point. The "C" locale is
 * built in, so asking for it allocates nothing. */
static locale_t enter_c_locale(void) {
    return uselocale(newlocale(LC_ALL_MASK, "C", (locale_t)0));
}

static void leave_c_locale(locale_t previous) {
    freelocale(uselocale(previous));
}

static const char *shortest_text(double number, bool single, ttg_digits *room) {
    /* A whole number is itself: 2^30 as a 32-bit float is not 1.0737418e9. */
    if (fabs(number) < 0x1p63 && number == floor(number)) {
        snprintf(room->text, sizeof room->text, "%" PRId64, (int64_t)number);
        return room->text;
    }
    locale_t previous = enter_c_locale();
    for (int digits = 1; digits <= 17; digits++) {
        snprintf(room->text, sizeof room->text, "%.*g", digits, number);
        if ((single ? strtof(room->text, NULL) : strtod(room->text, NULL)) == number)
            break;
    }
    leave_c_locale(previous);
    return room->text;
}

bool ttg_is_decimal(const msgpack_object *value) {
    const msgpack_object_ext *extension = &value->via.ext;
    return value->type == MSGPACK_OBJECT_EXT && extension->type == TTG_DECIMAL_EXTENSION &&
           extension->size > 1 && extension->ptr[extension->size - 1] == '\0' &&
           strspn(extension->ptr, "+-.0123456789Ee") == extension->size - 1;
}

const char *ttg_number_text(const msgpack_object *value, ttg_digits *room) {
    switch (value->type) {
    case MSGPACK_OBJECT_POSITIVE_INTEGER:
        snprintf(room->text, sizeof room->text, "%" PRIu64, value->via.u64);
        return room->text;
    case MSGPACK_OBJECT_NEGATIVE_INTEGER:
        snprintf(room->text, sizeof room->text, "%" PRId64, value->via.i64);
        return room->text;
    case MSGPACK_OBJECT_FLOAT32:
    case MSGPACK_OBJECT_FLOAT64:
        if (!isfinite(value->via.f64))
            return NULL;
        return shortest_text(value->via.f64, value->type == MSGPACK_OBJECT_FLOAT32, room);
    default:
        return ttg_is_decimal(value) ? value->via.ext.ptr : NULL;
    }
}

double ttg_decimal_value(const msgpack_object *decimal) {
    locale_t previous = enter_c_locale();
    double value = strtod(decimal->via.ext.ptr, NULL);
    leave_c_locale(previous);
    return value;
}
