/* Whether a header, attribute or key that no reader knows may still bear on the schedule. */
#ifndef TTG_IMPORT_RESEMBLANCE_H
#define TTG_IMPORT_RESEMBLANCE_H

/* "a time", "planes" and so on; NULL for a name that resembles nothing of the kind. */
const char *ttg_name_resembles(const char *name);

#endif
