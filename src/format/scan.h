/* msgpack-c allocates whatever a length field asks for, so the lengths are checked first. */
#ifndef TTG_FORMAT_SCAN_H
#define TTG_FORMAT_SCAN_H

#include "ttgap.h"

/* TTG_BAD_INPUT unless the bytes are one whole value, without extensions, within the limits. */
ttg_status ttg_msgpack_scan(const unsigned char *bytes, size_t size, ttg_error **error);

#endif
