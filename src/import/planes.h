/* Planes as people write them: "A", "Network B", "A+B", "AB", "both". */
#ifndef TTG_IMPORT_PLANES_H
#define TTG_IMPORT_PLANES_H

#include "import/builder.h"

/* The plane of a switch or a link, which becomes one of the network's; NULL for a blank. Planes
 * that are the same have the same address. */
const char *ttg_read_network_plane(ttg_builder *builder, const char *text);
/* A message's planes. Read the network's first. */
ttg_redundancy ttg_read_planes(ttg_builder *builder, const char *text);
/* The same, or a number of copies, or yes or no. */
ttg_redundancy ttg_read_redundancy(ttg_builder *builder, const char *text);
/* Adds the planes that `all` lacks. */
void ttg_add_planes(ttg_builder *builder, ttg_redundancy *all, ttg_redundancy more);
/* Whether the text names the network's planes; where it has none, whether it is like "A+B". */
bool ttg_names_planes(const ttg_builder *builder, const char *text);
/* The plane that a caption, a header or a sheet's name such as "Network A" gives, or "". */
const char *ttg_plane_mentioned(ttg_builder *builder, const char *caption);

/* The one known plane that a switch's name has as a word: SW_A, SW1A, SWA. Else NULL. */
const char *ttg_plane_in_name(const ttg_builder *builder, const char *name);

/* Applies --planes, --copies and --max-skew, and sees that the switches have the planes that the
 * messages name. */
void ttg_settle_planes(ttg_builder *builder, ttg_problem *problem);

#endif
