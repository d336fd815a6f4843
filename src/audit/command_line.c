#include "audit/command_line.h"

#include <string.h>

#include "base/error.h"

#define BLANKS " \t\r\n"
#define PLAIN "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789%+,-./:=@_"

/* Copies the word at *text, and gives the quote that is left open, or 0. */
static char read_word(const char **text, char **out) {
    char quote = 0;
    const char *in = *text;
    for (; *in && (quote || !strchr(BLANKS, *in)); in++) {
        if (*in == quote)
            quote = 0;
        else if (!quote && (*in == '\'' || *in == '"'))
            quote = *in;
        else if (*in == '\\' && in[1] && (!quote || (quote == '"' && strchr("\"\\$`", in[1]))))
            *(*out)++ = *++in;
        else
            *(*out)++ = *in;
    }
    *(*out)++ = '\0';
    *text = in;
    return quote;
}

ttg_status ttg_command_line_split(ttg_arena *arena, const char *command, char ***words,
                                  ttg_error **error) {
    int64_t room = (int64_t)strlen(command) + 1;
    char *out = TTG_NEW(arena, char, room), **word = *words = TTG_NEW(arena, char *, room);
    if (!out || !word)
        return ttg_out_of_memory(error);
    while (*(command += strspn(command, BLANKS))) {
        *word++ = out;
        char quote = read_word(&command, &out);
        if (quote)
            return TTG_FAIL(error, TTG_BAD_INPUT,
                            "--run: a %c is never closed; close it, or write \\%c", quote, quote);
    }
    return TTG_OK;
}

/* The length of the file's placeholder, if the text starts with it; else 0. */
static size_t placeholder_length(const char *text, int file) {
    const char *role = ttg_case_file_role(file);
    size_t length = strlen(role);
    return *text == '{' && strncmp(text + 1, role, length) == 0 && text[length + 1] == '}'
               ? length + 2
               : 0;
}

bool ttg_command_line_mentions(char *const *words, int file) {
    for (; *words; words++)
        for (const char *text = *words; *text; text++)
            if (placeholder_length(text, file))
                return true;
    return false;
}

/* One pass, so that a placeholder within a path stays as it is. */
static char *fill_word(ttg_arena *arena, const char *word,
                       const char *const paths[TTG_CASE_FILES]) {
    char *done = ttg_arena_string(arena, "");
    for (const char *text = word; done && *text; text++)
        for (int file = 0; file < TTG_CASE_FILES; file++) {
            size_t length = placeholder_length(text, file);
            if (length) {
                done = ttg_arena_format(arena, "%s%.*s%s", done, (int)(text - word), word,
                                        paths[file]);
                word = text + length;
                break;
            }
        }
    return done ? ttg_arena_format(arena, "%s%s", done, word) : NULL;
}

char **ttg_command_line_fill(ttg_arena *arena, char *const *words,
                             const char *const paths[TTG_CASE_FILES]) {
    int count = 0;
    while (words[count])
        count++;
    char **filled = TTG_NEW(arena, char *, count + 1);
    for (int w = 0; filled && w < count; w++)
        filled[w] = fill_word(arena, words[w], paths);
    return arena->failed ? NULL : filled;
}

static char *append_quoted(char *out, const char *word) {
    if (*word && !word[strspn(word, PLAIN)])
        return stpcpy(out, word);
    *out++ = '\'';
    for (; *word; word++)
        if (*word == '\'')
            out = stpcpy(out, "'\\''");
        else
            *out++ = *word;
    *out++ = '\'';
    return out;
}

const char *ttg_command_line_quote(ttg_arena *arena, char *const *words) {
    int64_t room = 1;
    for (char *const *word = words; *word; word++)
        room += 4 * (int64_t)strlen(*word) + 3;
    char *line = TTG_NEW(arena, char, room), *out = line;
    for (; line && *words; words++) {
        if (out > line)
            *out++ = ' ';
        out = append_quoted(out, *words);
    }
    return line;
}
