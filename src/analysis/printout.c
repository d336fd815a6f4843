#include "analysis/printout.h"

ttg_status ttg_printout_json(void (*pack)(msgpack_packer *packer, const void *subject),
                             const void *subject, char **text, ttg_error **error) {
    ttg_buffer buffer;
    size_t size;
    pack(ttg_buffer_init(&buffer), subject);
    return ttg_buffer_encode(&buffer, TTG_JSON, text, &size, error);
}
