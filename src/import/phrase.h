/* Words as people type them: in any letter case, with any punctuation and stray spaces. */
#ifndef TTG_IMPORT_PHRASE_H
#define TTG_IMPORT_PHRASE_H

#include <stdbool.h>
#include <stddef.h>

/* The bytes of the space at `text`, no-break and zero-width ones included; else 0. */
int ttg_space_length(const char *text);
const char *ttg_skip_spaces(const char *text);
/* Drops the spaces at both ends, in place. */
char *ttg_trim(char *text);
/* Cuts the next trimmed, non-empty piece off `*rest`, in place; NULL after the last. */
char *ttg_next_piece(char **rest, const char *separators);

/* Of ASCII letters only. */
char ttg_lower_case(char c);
static inline bool ttg_is_digit(char c) {
    return c >= '0' && c <= '9';
}
/* Whether the texts differ in letter case and spaces at most. */
bool ttg_same_text(const char *a, const char *b);
/* Empty, or a way of saying so: "-", "n/a". */
bool ttg_is_blank(const char *text);
bool ttg_is_yes(const char *text);
bool ttg_is_no(const char *text);

/* To the next letter or digit, or the end. */
const char *ttg_skip_punctuation(const char *text);
/* The end of a run of digits, or of letters up to a change to upper case. */
const char *ttg_word_end(const char *word);
/* Whether the text has a letter or a digit. */
bool ttg_has_word(const char *text);
/* Skips the longest of the lower-case `choices`, between bars, that the text starts with as whole
 * words: "max latency" starts "MaxLatency_us" and "Max. latency". NULL where there is none. */
const char *ttg_skip_words(const char *text, const char *choices);
/* Whether the text is one of the choices and no more. */
bool ttg_is_one_of(const char *text, const char *choices);
/* Whether one of the choices stands anywhere in the text. */
bool ttg_has_phrase(const char *text, const char *choices);
/* Whether one of the text's words is `word`, give or take a slip of the keyboard. */
bool ttg_mentions(const char *text, const char *word);

#endif
