/* Finding things by name. A sorted array has no worst case that a file could provoke. */
#ifndef TTG_MODEL_NAMES_H
#define TTG_MODEL_NAMES_H

typedef struct {
    const char *name;
    int index;
} ttg_name;

/* Returns a name that appears more than once, or NULL. */
const char *ttg_names_sort(ttg_name *names, int count);

/* The least index of that name among sorted names, or -1. */
int ttg_names_find(const ttg_name *names, int count, const char *name);

#endif
