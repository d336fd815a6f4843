#include "import/phrase.h"

#include <string.h>
#include <strings.h>

#include "base/memory.h"

int ttg_space_length(const char *text) {
    static const char *const wide[] = {"\u00a0", "\u2007", "\u2009", "\u200b", "\u200e",
                                       "\u200f", "\u202f", "\u3000", "\ufeff"};
    if ((unsigned char)*text < 0x80)
        return *text && strchr(" \t\r\n\f\v", *text);
    for (int i = 0; i < TTG_COUNT(wide); i++)
        if (strncmp(text, wide[i], strlen(wide[i])) == 0)
            return (int)strlen(wide[i]);
    return 0;
}

const char *ttg_skip_spaces(const char *text) {
    for (int length; (length = ttg_space_length(text)) > 0;)
        text += length;
    return text;
}

char *ttg_trim(char *text) {
    text += ttg_skip_spaces(text) - text;
    char *end = text;
    for (const char *at = text; *at; at = ttg_skip_spaces(at + 1))
        end = text + (at - text) + 1;
    *end = '\0';
    return text;
}

char *ttg_next_piece(char **rest, const char *separators) {
    for (char *piece; (piece = strsep(rest, separators));)
        if (*(piece = ttg_trim(piece)))
            return piece;
    return NULL;
}

/* Not <ctype.h>: the locale of a program that uses the library must not matter. */
static bool is_lower(char c) {
    return c >= 'a' && c <= 'z';
}

static bool is_upper(char c) {
    return c >= 'A' && c <= 'Z';
}

char ttg_lower_case(char c) {
    return (char)(is_upper(c) ? c - 'A' + 'a' : c);
}

static bool is_letter(const char *at) {
    return is_lower(ttg_lower_case(*at)) || ((unsigned char)*at >= 0x80 && !ttg_space_length(at));
}

const char *ttg_skip_punctuation(const char *at) {
    while (*(at = ttg_skip_spaces(at)) && !is_letter(at) && (*at < '0' || *at > '9'))
        at++;
    return at;
}

bool ttg_has_word(const char *text) {
    return *ttg_skip_punctuation(text) != '\0';
}

/* Words end where letters do, and inside camelCase. */
static bool ends_word(const char *at) {
    return !is_letter(at) || (is_upper(*at) && !is_upper(at[-1]));
}

static const char *skip_choice(const char *text, const char *choice, size_t length) {
    for (size_t i = 0; i < length; i++) {
        if (choice[i] == ' ')
            continue;
        text = ttg_skip_punctuation(text);
        if (ttg_lower_case(*text++) != choice[i])
            return NULL;
    }
    return length > 0 && ends_word(text) ? text : NULL;
}

const char *ttg_skip_words(const char *text, const char *choices) {
    const char *longest = NULL;
    text = ttg_skip_punctuation(text);
    for (char first = ttg_lower_case(*text); first && *choices;) {
        size_t length = (size_t)(strchrnul(choices, '|') - choices);
        const char *rest = *choices == first ? skip_choice(text, choices, length) : NULL;
        if (rest && (!longest || rest > longest))
            longest = rest;
        choices += length + (choices[length] == '|');
    }
    return longest;
}

bool ttg_is_one_of(const char *text, const char *choices) {
    const char *rest = ttg_skip_words(text, choices);
    return rest && !ttg_has_word(rest);
}

/* The same but for one letter added, dropped or changed, or two swapped. */
static bool nearly(const char *a, size_t a_length, const char *b) {
    size_t b_length = strlen(b);
    for (; a_length && b_length && ttg_lower_case(*a) == *b; a_length--, b_length--)
        a++, b++;
    while (a_length && b_length && ttg_lower_case(a[a_length - 1]) == b[b_length - 1])
        a_length--, b_length--;
    return (a_length <= 1 && b_length <= 1) ||
           (a_length == 2 && b_length == 2 && ttg_lower_case(a[0]) == b[1] &&
            ttg_lower_case(a[1]) == b[0]);
}

const char *ttg_word_end(const char *word) {
    const char *end = word + 1;
    if (!is_letter(word))
        return word + strspn(word, "0123456789");
    while (!ends_word(end))
        end++;
    return end;
}

bool ttg_has_phrase(const char *text, const char *choices) {
    for (; *(text = ttg_skip_punctuation(text)); text = ttg_word_end(text))
        if (ttg_skip_words(text, choices))
            return true;
    return false;
}

bool ttg_mentions(const char *text, const char *word) {
    for (; *(text = ttg_skip_punctuation(text)); text = ttg_word_end(text))
        if (nearly(text, (size_t)(ttg_word_end(text) - text), word))
            return true;
    return false;
}

bool ttg_same_text(const char *a, const char *b) {
    for (;; a++, b++) {
        a = ttg_skip_spaces(a), b = ttg_skip_spaces(b);
        if (!*a || ttg_lower_case(*a) != ttg_lower_case(*b))
            return !*a && !*b;
    }
}

bool ttg_is_blank(const char *text) {
    static const char *const blanks[] = {"",    "-",    "--", "\u2013", "\u2014",
                                         "n/a", "n.a.", "na", "none",   "null"};
    for (int i = 0; i < TTG_COUNT(blanks); i++)
        if (strcasecmp(text, blanks[i]) == 0)
            return true;
    return false;
}

bool ttg_is_yes(const char *text) {
    return ttg_is_one_of(text, "yes|y|true|1|x|ja|oui|wahr|vrai|on|enabled|\u2713|\u2714|\u25cf");
}

bool ttg_is_no(const char *text) {
    return ttg_is_one_of(text, "no|n|false|0|nein|non|falsch|faux|off|disabled");
}
