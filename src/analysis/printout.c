#include "analysis/printout.h"

#include <stdlib.h>

#include "base/error.h"

ttg_status ttg_printout_text(void (*print)(FILE *stream, const void *subject), const void *subject,
                             char **text, ttg_error **error) {
    size_t size;
    *text = NULL;
    FILE *stream = open_memstream(text, &size);
    if (!stream)
        return ttg_out_of_memory(error);
    print(stream, subject);
    bool failed = ferror(stream);
    if (fclose(stream) == 0 && !failed && *text)
        return TTG_OK;
    free(*text);
    *text = NULL;
    return ttg_out_of_memory(error);
}

ttg_status ttg_printout_json(void (*pack)(msgpack_packer *packer, const void *subject),
                             const void *subject, char **text, ttg_error **error) {
    ttg_buffer buffer;
    size_t size;
    pack(ttg_buffer_init(&buffer), subject);
    return ttg_buffer_encode(&buffer, TTG_JSON, text, &size, error);
}
