/* Whole numbers, however they are written. Decimals convert digit by digit, without rounding. */
#include "input.h"

/* A decimal in JSON's syntax, times 10 to the scale. ABSENT if it has a fraction or is too large.
 */
static wide from_digits(const char *digits, int scale) {
    int sign = *digits == '-' ? -1 : 1;
    digits += sign < 0;
    const char *end = digits + strcspn(digits, "eE");
    wide value = 0, place = (wide)strcspn(digits, ".eE") + scale;
    for (place += *end ? strtoll(end + 1, NULL, 10) : 0; digits < end; digits++) {
        place -= *digits != '.';
        if (*digits <= '0')
            continue;
        if (place < 0 || place > 18)
            return ABSENT;
        wide part = *digits - '0';
        for (int i = 0; i < place; i++)
            part *= 10;
        value += part;
    }
    return sign * value;
}

/* A float that is whole is itself. Any other stands for the shortest decimal that gives it. */
static wide from_float(token item, int scale) {
    char digits[32];
    double real;
    float single;
    memcpy(&real, &item.value, sizeof real);
    memcpy(&single, &(uint32_t){(uint32_t)item.value}, sizeof single);
    real = item.type == SINGLE ? single : real;
    bool whole = real > -0x1p63 && real < 0x1p63 && real == (double)(int64_t)real;
    for (int count = whole ? 19 : 1; count <= 19; count++) {
        snprintf(digits, sizeof digits, "%.*g", count, real);
        if ((item.type == SINGLE ? strtof(digits, NULL) : strtod(digits, NULL)) == real)
            break;
    }
    return __builtin_isfinite(real) ? from_digits(digits, scale) : ABSENT;
}

wide chk_whole(cursor in, int scale) {
    token item = chk_next(&in);
    if (item.type == INTEGER)
        return (wide)item.value * (scale == 6 ? 1000000 : scale == 3 ? 1000 : 1);
    if (item.type == DIGITS)
        return from_digits((const char *)in.at - item.value, scale);
    return item.type == SINGLE || item.type == DOUBLE ? from_float(item, scale) : ABSENT;
}
