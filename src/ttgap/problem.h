/* Part of ttgap.h. */

/* ---- Building and inspecting a problem without a file ---- */

/* A problem as items with the keys of the problem file. One item is current; at first, the one
 * item of TTG_SETTINGS, which has the keys of the file's top level. */
typedef struct ttg_outline ttg_outline;

typedef enum {
    TTG_SETTINGS = 0,
    TTG_NODES = 1,
    TTG_LINKS = 2,
    TTG_MESSAGES = 3,
    TTG_RC_MESSAGES = 4
} ttg_section;

/* Of a problem as ttg_problem_write would write it: in nanoseconds and wire bytes, without the keys
 * that have their defaults. With NULL, an empty one. NULL when memory runs out. */
ttg_outline *ttg_outline_create(const ttg_problem *problem);
size_t ttg_outline_count(const ttg_outline *outline, ttg_section section);
/* Makes an item current. False, with no change, where there is no such item. */
bool ttg_outline_select(ttg_outline *outline, ttg_section section, size_t item);

/* Changes cannot fail by themselves: ttg_outline_build reports what went wrong with any of them. */
/* Appends an item without keys, and makes it current. */
void ttg_outline_add(ttg_outline *outline, ttg_section section);
/* Removes the current item, and makes the settings current. */
void ttg_outline_remove(ttg_outline *outline);
/* Each replaces a key of the current item. Texts are copied. */
void ttg_outline_set_integer(ttg_outline *outline, const char *key, int64_t value);
void ttg_outline_set_flag(ttg_outline *outline, const char *key, bool value);
/* NULL removes the key, whatever its type. */
void ttg_outline_set_text(ttg_outline *outline, const char *key, const char *value);
/* For "destinations", "planes" and "route". A route has two names for each link. */
void ttg_outline_set_names(ttg_outline *outline, const char *key, const char *const *names,
                           size_t count);

/* Of the current item; the fallback or NULL where it has no such key, or not of that type. */
int64_t ttg_outline_integer(const ttg_outline *outline, const char *key, int64_t fallback);
bool ttg_outline_flag(const ttg_outline *outline, const char *key, bool fallback);
const char *ttg_outline_text(const ttg_outline *outline, const char *key);
/* NULL after the last. */
const char *ttg_outline_name(const ttg_outline *outline, const char *key, size_t name);

/* Checks the outline as a file is checked, with the same errors. It may be changed and built again.
 */
ttg_status ttg_outline_build(const ttg_outline *outline, ttg_problem **problem, ttg_error **error);
void ttg_outline_free(ttg_outline *outline);
