/* ttg_parse_decimal: decimal text to integers, with no floating point on the way. */
#include "base/arith.h"
#include "format/text.h"

static bool is_digit(char character) {
    return character >= '0' && character <= '9';
}

static bool read_sign(const char **text) {
    bool negative = **text == '-';
    *text += negative || **text == '+';
    return negative;
}

/* False on overflow. */
static bool shift(int64_t *value, int64_t places) {
    for (; *value != 0 && places > 0; places--)
        if (__builtin_mul_overflow(*value, 10, value))
            return false;
    return true;
}

/* The digits are mantissa x 10^exponent, with trailing zeros in the exponent. */
static bool read_digits(const char **text, int64_t *mantissa, int64_t *exponent) {
    int64_t zeros = 0;
    bool any = false, fraction = false;
    for (; is_digit(**text) || (**text == '.' && !fraction); ++*text) {
        if (**text == '.') {
            fraction = true;
            continue;
        }
        any = true;
        *exponent -= fraction;
        zeros++;
        if (**text == '0')
            continue;
        if (!shift(mantissa, zeros) || __builtin_add_overflow(*mantissa, **text - '0', mantissa))
            return false;
        zeros = 0;
    }
    *exponent += zeros;
    return any;
}

bool ttg_parse_decimal(const char *text, int scale, int64_t *value) {
    int64_t mantissa = 0, exponent = scale, power = 0;
    bool negative = read_sign(&text);
    if (!read_digits(&text, &mantissa, &exponent))
        return false;
    if (*text == 'e' || *text == 'E') {
        text++;
        bool down = read_sign(&text);
        if (!is_digit(*text))
            return false;
        for (; is_digit(*text); text++)
            power = ttg_add(ttg_mul(power, 10), *text - '0');
        exponent = ttg_add(exponent, down ? -power : power);
    }
    if (*text || (mantissa != 0 && exponent < 0) || !shift(&mantissa, exponent))
        return false;
    *value = negative ? -mantissa : mantissa;
    return true;
}
