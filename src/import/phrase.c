#include "import/phrase.h"

#include <string.h>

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

static char to_lower(char c) {
    return (char)(is_upper(c) ? c - 'A' + 'a' : c);
}

static bool is_letter(const char *at) {
    return is_lower(to_lower(*at)) || ((unsigned char)*at >= 0x80 && !ttg_space_length(at));
}

static const char *skip_punctuation(const char *at) {
    while (*(at = ttg_skip_spaces(at)) && !is_letter(at) && (*at < '0' || *at > '9'))
        at++;
    return at;
}

bool ttg_has_word(const char *text) {
    return *skip_punctuation(text) != '\0';
}

/* Words end where letters do, and inside camelCase. */
static bool ends_word(const char *at) {
    return !is_letter(at) || (is_upper(*at) && !is_upper(at[-1]));
}

static const char *skip_choice(const char *text, const char *choice, size_t length) {
    for (size_t i = 0; i < length; i++) {
        if (choice[i] == ' ')
            continue;
        text = skip_punctuation(text);
        if (to_lower(*text++) != choice[i])
            return NULL;
    }
    return length > 0 && ends_word(text) ? text : NULL;
}

const char *ttg_skip_words(const char *text, const char *choices) {
    const char *longest = NULL;
    while (*choices) {
        size_t length = strcspn(choices, "|");
        const char *rest = skip_choice(text, choices, length);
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
    for (; a_length && b_length && to_lower(*a) == *b; a_length--, b_length--)
        a++, b++;
    while (a_length && b_length && to_lower(a[a_length - 1]) == b[b_length - 1])
        a_length--, b_length--;
    return (a_length <= 1 && b_length <= 1) ||
           (a_length == 2 && b_length == 2 && to_lower(a[0]) == b[1] && to_lower(a[1]) == b[0]);
}

bool ttg_mentions(const char *text, const char *word) {
    while (*(text = skip_punctuation(text))) {
        const char *start = text++;
        while (is_letter(start) && !ends_word(text))
            text++;
        if (nearly(start, (size_t)(text - start), word))
            return true;
    }
    return false;
}
