#include "base/units.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

ttg_label ttg_time_label(ttg_time time) {
    static const char *const names[] = {"ns", "us", "ms", "s"};
    uint64_t size = time < 0 ? -(uint64_t)time : (uint64_t)time, scale = 1;
    int unit = 0;
    for (; unit < 3 && size / scale >= 1000; unit++)
        scale *= 1000;
    ttg_label label;
    int end = snprintf(label.text, sizeof label.text, "%s%" PRIu64 ".%0*" PRIu64,
                       time < 0 ? "-" : "", size / scale, 3 * unit, size % scale);
    while (label.text[end - 1] == '0')
        end--;
    end -= label.text[end - 1] == '.';
    snprintf(label.text + end, sizeof label.text - (size_t)end, " %s", names[unit]);
    return label;
}

char *ttg_time_text(int64_t time, char *text) {
    return memcpy(text, ttg_time_label(time).text, TTG_TIME_TEXT_SIZE);
}
