#include "import/quantity.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "format/text.h"
#include "import/phrase.h"
#include "model/limits.h"

#define DIGITS "0123456789"
#define MOST_DIGITS 48
/* Frequencies are read in nanohertz, so this divided by one is its period in nanoseconds. */
#define NANO_NANO INT64_C(1000000000000000000)

struct ttg_unit {
    const char *names; /* each between bars */
    ttg_dimension dimension;
    int scale;   /* times 10^scale ... */
    int divisor; /* ... and divided by this, a figure is in the base unit */
};

static const ttg_unit units[] = {
    {"|ns|nsec|nsecs|nanos|nanosecond|nanoseconds|", TTG_TIME, 0, 1},
    {"|us|usec|usecs|micros|microsec|microsecond|microseconds|", TTG_TIME, 3, 1},
    {"|ms|msec|msecs|millis|millisec|millisecond|milliseconds|", TTG_TIME, 6, 1},
    {"|s|sec|secs|second|seconds|", TTG_TIME, 9, 1},
    {"|hz|hertz|1/s|fps|", TTG_PERIOD, 9, 1},
    {"|khz|", TTG_PERIOD, 12, 1},
    {"|bps|b/s|bit/s|bits/s|bit/sec|bits/sec|", TTG_SPEED, -6, 1},
    {"|kbps|kb/s|kbit|kbits|kbit/s|kbits/s|", TTG_SPEED, -3, 1},
    {"|m|mb|mbps|mb/s|mbit|mbits|mbit/s|mbits/s|mbit/sec|mbitps|baset|basetx|baset1|basefx|basesx|"
     "baselx|basex|",
     TTG_SPEED, 0, 1},
    {"|g|gb|gbe|gige|gbps|gb/s|gbit|gbits|gbit/s|gbits/s|gbit/sec|bit/ns|gbaset|gbaset1|gbasesr|",
     TTG_SPEED, 3, 1},
    {"|b|byte|bytes|octet|octets|", TTG_SIZE, 0, 1},
    {"|bit|bits|", TTG_SIZE, 0, 8},
    {"|16bitwords|", TTG_SIZE, 1, 5},  /* times 2 */
    {"|32bitwords|", TTG_SIZE, 2, 25}, /* times 4 */
    {"|1000bytes|", TTG_SIZE, 3, 1},
    {"|kib|", TTG_SIZE, 10, 9765625},          /* times 1,024 */
    {"|byte/us|bytes/us|", TTG_SPEED, 3, 125}, /* times 8 */
};

const ttg_unit *ttg_find_unit(const char *text, size_t length) {
    if (length == 0)
        return NULL;
    /* MB/s is megabytes to some and megabits to others. */
    if (memmem(text, length, "B/s", 3) || memmem(text, length, "Bps", 3))
        return NULL;
    const char *end = text + length, *after_in = ttg_skip_words(text, "in");
    char key[24] = "|";
    size_t used = 1;
    for (const char *at = after_in ? after_in : text; (at = ttg_skip_spaces(at)) < end; at++) {
        char c = ttg_lower_case(*at);
        if (!strncmp(at, "\u00b5", 2) || !strncmp(at, "\u03bc", 2) || !strncmp(at, "\u039c", 2))
            c = 'u', at++;
        if (strchr("()[]{}_-.,:*", c) || (c == '/' && used == 1))
            continue;
        if (c == '|' || used + 2 >= sizeof key)
            return NULL;
        key[used++] = c;
    }
    key[used] = '|';
    for (int u = 0; u < TTG_COUNT(units); u++)
        if (strstr(units[u].names, key))
            return &units[u];
    return NULL;
}

bool ttg_unit_measures(const ttg_unit *unit, ttg_dimension dimension) {
    return unit->dimension == dimension ||
           (dimension == TTG_PERIOD && unit->dimension == TTG_TIME) ||
           (dimension == TTG_RATE && unit->dimension == TTG_SPEED);
}

/* A number as it is written. Spaces and apostrophes between digits become '_'. */
typedef struct {
    char mantissa[MOST_DIGITS + 1], exponent[8];
    const char *rest;
} numeral;

static int group_mark_length(const char *at) {
    return *at == '\'' || *at == '_' ? 1 : !strncmp(at, "\u2019", 3) ? 3 : ttg_space_length(at);
}

static numeral scan_numeral(const char *at) {
    numeral number = {0};
    at = ttg_skip_spaces(at);
    at += *at == '+';
    for (int used = 0; used < MOST_DIGITS; used++) {
        int gap = used > 0 ? group_mark_length(at) : 0;
        bool grouped = gap > 0 && ttg_is_digit(at[gap]);
        if (!grouped && !ttg_is_digit(*at) && *at != '.' && *at != ',')
            break;
        number.mantissa[used] = (char)(grouped ? '_' : *at);
        at += grouped ? gap : 1;
    }
    if (*number.mantissa && (*at == 'e' || *at == 'E')) {
        size_t sign = at[1] == '+' || at[1] == '-', digits = strspn(at + 1 + sign, DIGITS);
        if (digits > 0 && digits <= 3) {
            memcpy(number.exponent, at, 1 + sign + digits);
            at += 1 + sign + digits;
        }
    }
    number.rest = ttg_skip_spaces(at);
    return number;
}

const ttg_unit *ttg_unit_in(const char *text) {
    const char *rest = scan_numeral(text).rest;
    return ttg_find_unit(rest, strlen(rest));
}

static char other_mark(char mark) {
    return mark == '.' ? ',' : '.';
}

/* Copies the number without its thousands separators; false if it is none under this mark. */
static bool plain_form(const numeral *number, char mark, char *plain) {
    const char *at = number->mantissa;
    size_t digits = strspn(at, DIGITS), all = digits;
    char separator = at[digits];
    bool grouped = separator && separator != mark;
    if (grouped && (digits == 0 || digits > 3 || *at == '0' || *number->exponent))
        return false;
    plain = mempcpy(plain, digits ? at : "0", digits ? digits : 1);
    for (at += digits; grouped && *at == separator; at += 4) {
        if (strspn(at + 1, DIGITS) != 3)
            return false;
        plain = mempcpy(plain, at + 1, 3);
    }
    if (*at == mark) {
        digits = strspn(++at, DIGITS);
        if (digits > 0)
            plain = mempcpy(stpcpy(plain, "."), at, digits);
        at += digits;
        all += digits;
    }
    stpcpy(plain, number->exponent);
    return *at == '\0' && all > 0;
}

/* The number under either decimal mark. */
typedef struct {
    char point[2 * MOST_DIGITS], comma[2 * MOST_DIGITS];
    bool by_point, by_comma;
} readings;

static readings read_both_ways(const numeral *number) {
    readings both = {0};
    both.by_point = plain_form(number, '.', both.point);
    both.by_comma = plain_form(number, ',', both.comma);
    return both;
}

char ttg_decimal_mark_in(const char *text) {
    numeral number = scan_numeral(text);
    readings both = read_both_ways(&number);
    return (char)(both.by_point == both.by_comma ? 0 : both.by_point ? '.' : ',');
}

/* For a number such as 1,500, which is valid under either mark; 0 where nothing settles it. */
static char settle_mark(ttg_builder *builder, const numeral *number, const ttg_unit *unit,
                        ttg_notation notation) {
    if (notation.known_mark)
        return notation.known_mark;
    const char *mark = strpbrk(number->mantissa, ".,");
    if (unit->scale == 0 && unit->dimension != TTG_SPEED && *mark != notation.usual_mark) {
        /* Bytes and nanoseconds have no fractions; but 64.000 may still be 64. */
        if (strcmp(mark + 1, "000") == 0)
            return 0;
        ttg_note(builder, "'%c' in a number of bytes or nanoseconds separates thousands", *mark);
        return other_mark(*mark);
    }
    if (*mark != notation.usual_mark || (mark[3] == '0' && !notation.padded))
        return 0;
    ttg_note(builder, "'%c' is taken as the decimal mark; --decimal-mark says otherwise", *mark);
    return *mark;
}

static int64_t to_period(ttg_builder *builder, const char *text, int64_t nanohertz) {
    if (nanohertz == 0 || nanohertz > NANO_NANO) {
        ttg_reject(builder, "\"%s\" gives no period; a frequency is above 0 and at most 1 GHz",
                   text);
        return TTG_ABSENT;
    }
    if (NANO_NANO % nanohertz != 0 && !builder->options[TTG_IMPORT_ROUND_PERIODS])
        ttg_reject(builder,
                   "the frequency \"%s\" has no period of whole nanoseconds; give a period, "
                   "or shorten it to a multiple of a cycle with --round-periods",
                   text);
    return NANO_NANO / nanohertz;
}

static int64_t to_base_unit(ttg_builder *builder, const char *text, const char *plain,
                            const ttg_unit *unit, ttg_dimension dimension) {
    static const char *const base_units[] = {[TTG_TIME] = "nanoseconds",
                                             [TTG_PERIOD] = "nanohertz",
                                             [TTG_SPEED] = "Mbit/s",
                                             [TTG_SIZE] = "bytes",
                                             [TTG_RATE] = "bit/s"};
    bool is_rate = dimension == TTG_RATE;
    int64_t value;
    if (!ttg_parse_decimal(plain, unit->scale + (is_rate ? 6 : 0), &value) ||
        value % unit->divisor != 0 || value >= TTG_NEVER) {
        ttg_reject(builder,
                   "\"%s\" is not a whole number of %s, or is too large; check it and its "
                   "unit",
                   text, base_units[is_rate ? TTG_RATE : unit->dimension]);
        return TTG_ABSENT;
    }
    return unit->dimension == TTG_PERIOD ? to_period(builder, text, value) : value / unit->divisor;
}

int64_t ttg_read_quantity(ttg_builder *builder, const char *text, ttg_dimension dimension,
                          const ttg_unit *unit, ttg_notation notation) {
    static const char *const examples[] = {[TTG_TIME] = "a time such as 250 ns, 12.5 us or 2 ms",
                                           [TTG_PERIOD] = "a period such as 500 us, 2 ms or 50 Hz",
                                           [TTG_SPEED] = "a speed such as 100 Mbit/s or 1 Gbit/s",
                                           [TTG_SIZE] = "a size such as 64 bytes or 512 bits",
                                           [TTG_RATE] = "a rate such as 64 kbit/s"};
    numeral number = scan_numeral(text);
    readings both = read_both_ways(&number);
    if (*number.rest)
        unit = ttg_find_unit(number.rest, strlen(number.rest));
    bool is_number = both.by_point || both.by_comma;
    if (is_number && !unit && ttg_has_word(number.rest) && !strpbrk(number.rest, DIGITS)) {
        ttg_reject(builder, "\"%s\" has the unknown unit \"%s\"; write %s", text, number.rest,
                   examples[dimension]);
        return TTG_ABSENT;
    }
    if (!is_number || (unit ? !ttg_unit_measures(unit, dimension) : *number.rest != '\0')) {
        ttg_reject(builder, "cannot read \"%s\"; write %s", text, examples[dimension]);
        return TTG_ABSENT;
    }
    if (!unit && !strpbrk(number.mantissa, "123456789"))
        return 0;
    if (!unit) {
        ttg_reject(builder, "\"%s\" has no unit; write %s, or put the unit in the column's header",
                   text, examples[dimension]);
        return TTG_ABSENT;
    }
    char mark = both.by_point ? '.' : ',';
    if (both.by_point && both.by_comma && strcmp(both.point, both.comma) != 0)
        mark = settle_mark(builder, &number, unit, notation);
    if (mark)
        return to_base_unit(builder, text, mark == '.' ? both.point : both.comma, unit, dimension);
    ttg_reject(builder,
               "\"%s\" is ambiguous: %s with a decimal point and %s with a decimal comma; "
               "write it without the separator, or pass --decimal-mark point or comma",
               text, both.point, both.comma);
    return TTG_ABSENT;
}

char ttg_chosen_decimal_mark(const ttg_builder *builder) {
    const char *name = builder->options[TTG_IMPORT_DECIMAL_MARK];
    return (char)(!name ? 0 : ttg_is_one_of(name, "comma") ? ',' : '.');
}

int64_t ttg_read_figure(ttg_builder *builder, const char *text, ttg_dimension dimension,
                        const char *unit) {
    if (!text || !*ttg_skip_spaces(text))
        return TTG_ABSENT;
    ttg_notation notation = {ttg_chosen_decimal_mark(builder), '.', true};
    return ttg_read_quantity(builder, text, dimension, ttg_find_unit(unit, strlen(unit)), notation);
}

int64_t ttg_read_count(ttg_builder *builder, const char *text, int64_t least, int64_t most) {
    if (ttg_is_blank(text))
        return TTG_ABSENT;
    numeral number = scan_numeral(text);
    readings both = read_both_ways(&number);
    int64_t by_point = TTG_ABSENT, by_comma = TTG_ABSENT;
    /* Of 1,024 only one reading is whole, and of 1,000 only the user knows which is meant. */
    bool point = both.by_point && ttg_parse_decimal(both.point, 0, &by_point);
    bool comma = both.by_comma && ttg_parse_decimal(both.comma, 0, &by_comma);
    char mark = ttg_chosen_decimal_mark(builder);
    int64_t count = point && !(comma && mark == ',') ? by_point : by_comma;
    if (!*number.rest && (!point || !comma || by_point == by_comma || mark) && count >= least &&
        count <= most)
        return count;
    ttg_reject(builder,
               "cannot read \"%s\"; write a whole number from %" PRId64 " to %" PRId64
               ", without separators",
               text, least, most);
    return TTG_ABSENT;
}

int64_t ttg_parse_vl_id(const char *text, bool hexadecimal) {
    const char *rest = ttg_skip_words(text, "vl|vl id|ct|ct id");
    text = rest ? ttg_skip_punctuation(rest) : text;
    bool prefixed = text[0] == '0' && ttg_lower_case(text[1]) == 'x';
    text += prefixed ? 2 : 0;
    size_t digits = strspn(text, DIGITS "abcdefABCDEF");
    bool suffixed = ttg_lower_case(text[digits]) == 'h';
    if (digits > 0 && !text[digits + suffixed] && (hexadecimal || prefixed || suffixed))
        return strtoll(text, NULL, 16);
    digits = strspn(text, DIGITS);
    bool whole = digits > 0 && (!text[digits] || strcmp(text + digits, ".0") == 0);
    return whole && !prefixed ? strtoll(text, NULL, 10) : TTG_ABSENT;
}

int64_t ttg_read_option(ttg_builder *builder, ttg_import_option option, ttg_dimension dimension) {
    const char *text = builder->options[option];
    if (!text)
        return builder->stated[option];
    const char *unit = dimension == TTG_TIME ? "ns" : dimension == TTG_SPEED ? "Mbit/s" : "bytes";
    ttg_place place = builder->place;
    builder->place = (ttg_place){.file = ttg_import_flag(option)};
    int64_t value = dimension == TTG_TEXT ? ttg_read_count(builder, text, 0, TTG_MAX_CAPACITY)
                                          : ttg_read_figure(builder, text, dimension, unit);
    if (value == TTG_ABSENT)
        ttg_reject(builder, "the value is empty; give one, or leave the flag out");
    builder->place = place;
    return value;
}
