/* A diff as text and as JSON. */
#include "analysis/printout.h"
#include "repair/diff.h"

static const char *const kind_names[] = {"added", "removed", "moved"};

typedef struct {
    const char *names[5];
    int count;
} aspects;

static aspects aspects_of(const ttg_message_change *change) {
    static const char *const names[] = {"cycle", "period", "route", "offsets", "durations"};
    const bool differs[] = {change->cycle, change->period, change->route, change->offsets,
                            change->durations};
    aspects list = {.count = 0};
    for (int i = 0; i < TTG_COUNT(names); i++)
        if (differs[i])
            list.names[list.count++] = names[i];
    return list;
}

static ttg_status print_diff(FILE *stream, const void *subject, ttg_error **error) {
    (void)error;
    const ttg_diff *diff = subject;
    for (int kind = TTG_ADDED; kind <= TTG_MOVED; kind++)
        for (int m = 0; m < diff->messages.count; m++) {
            const ttg_message_change *change = &diff->messages.items[m];
            if ((int)change->kind != kind)
                continue;
            ttg_print(stream, "%s %s", kind_names[kind], change->name);
            aspects list = aspects_of(change);
            for (int i = 0; i < list.count; i++)
                fprintf(stream, "%s %s", i ? "," : ":", list.names[i]);
            fputc('\n', stream);
        }
    for (int d = 0; d < diff->devices.count; d++) {
        const ttg_device_change *device = &diff->devices.items[d];
        ttg_print(stream, "device %s: sends %d and receives %d of them differently\n", device->name,
                  device->sends, device->receives);
    }
    if (diff->messages.count == 0)
        fputs("no change\n", stream);
    else
        fprintf(stream,
                "%d added, %d removed, %d moved, %d unchanged; the tables of %d device%s change\n",
                diff->counts[TTG_ADDED], diff->counts[TTG_REMOVED], diff->counts[TTG_MOVED],
                diff->unchanged, diff->devices.count, ttg_plural(diff->devices.count));
    return TTG_OK;
}

static void pack_details(msgpack_packer *packer, const ttg_diff *diff) {
    ttg_pack_list_field(packer, "moves", diff->counts[TTG_MOVED]);
    for (int m = 0; m < diff->messages.count; m++) {
        const ttg_message_change *change = &diff->messages.items[m];
        if (change->kind != TTG_MOVED)
            continue;
        aspects list = aspects_of(change);
        ttg_pack_map(packer, 2);
        ttg_pack_text_field(packer, "name", change->name);
        ttg_pack_list_field(packer, "differs", list.count);
        for (int i = 0; i < list.count; i++)
            ttg_pack_text(packer, list.names[i]);
    }
    ttg_pack_list_field(packer, "tables", diff->devices.count);
    for (int d = 0; d < diff->devices.count; d++) {
        ttg_pack_map(packer, 3);
        ttg_pack_text_field(packer, "name", diff->devices.items[d].name);
        ttg_pack_integer_field(packer, "sends", diff->devices.items[d].sends);
        ttg_pack_integer_field(packer, "receives", diff->devices.items[d].receives);
    }
}

static void pack_diff(msgpack_packer *packer, const void *subject) {
    const ttg_diff *diff = subject;
    ttg_pack_map(packer, 7);
    for (int kind = TTG_ADDED; kind <= TTG_MOVED; kind++) {
        ttg_pack_list_field(packer, kind_names[kind], diff->counts[kind]);
        for (int m = 0; m < diff->messages.count; m++)
            if ((int)diff->messages.items[m].kind == kind)
                ttg_pack_text(packer, diff->messages.items[m].name);
    }
    ttg_pack_integer_field(packer, "unchanged", diff->unchanged);
    ttg_pack_list_field(packer, "devices", diff->devices.count);
    for (int d = 0; d < diff->devices.count; d++)
        ttg_pack_text(packer, diff->devices.items[d].name);
    pack_details(packer, diff);
}

ttg_status ttg_diff_text(const ttg_diff *diff, char **text, ttg_error **error) {
    return ttg_memory_print(print_diff, diff, text, NULL, error);
}

ttg_status ttg_diff_json(const ttg_diff *diff, char **text, ttg_error **error) {
    return ttg_printout_json(pack_diff, diff, text, error);
}
