/* Writes a schedule, with the figures that it states. */
#include "format/pack.h"
#include "model/schedule.h"

static void pack_repair(msgpack_packer *packer, const ttg_schedule *schedule) {
    ttg_pack_integer_field(packer, "moved_lower_bound", schedule->moved_lower_bound);
    ttg_pack_list_field(packer, "moved", schedule->moved_count);
    for (int i = 0; i < schedule->moved_count; i++)
        ttg_pack_text(packer, schedule->moved[i]);
}

static void pack_entry(msgpack_packer *packer, const ttg_entry *entry) {
    bool copied = ttg_entry_has_copies(entry);
    ttg_pack_map(packer, 3 + (entry->period != TTG_UNSTATED));
    ttg_pack_text_field(packer, "name", entry->name);
    ttg_pack_unless(packer, "period_ns", entry->period, TTG_UNSTATED);
    ttg_pack_integer_field(packer, "cycle", entry->cycle);
    ttg_pack_list_field(packer, "hops", entry->hop_count);
    for (int h = 0; h < entry->hop_count; h++) {
        const ttg_entry_hop *hop = &entry->hops[h];
        ttg_pack_map(packer, 3 + (hop->duration != TTG_UNSTATED) + copied);
        if (copied)
            ttg_pack_integer_field(packer, "copy", hop->copy);
        ttg_pack_text_field(packer, "from", hop->from);
        ttg_pack_text_field(packer, "to", hop->to);
        ttg_pack_integer_field(packer, "offset_ns", hop->offset);
        ttg_pack_unless(packer, "duration_ns", hop->duration, TTG_UNSTATED);
    }
}

void ttg_schedule_pack(const ttg_schedule *schedule, msgpack_packer *packer) {
    int bounds = 0;
    for (int scope = 0; scope < TTG_SCOPES; scope++)
        bounds += schedule->lower_bound[scope] != TTG_UNSTATED;
    bool states_proof = bounds > 0 || schedule->proved != TTG_SCOPE_NONE;
    bool repaired = schedule->moved_lower_bound != TTG_UNSTATED;
    ttg_pack_map(packer, 4 + (schedule->makespan != TTG_UNSTATED) +
                             (schedule->gap != TTG_UNSTATED) + states_proof + (bounds > 0) +
                             (schedule->proved_by != NULL) + 2 * repaired);
    ttg_pack_text_field(packer, "format", "ttgap-schedule");
    ttg_pack_integer_field(packer, "version", ttg_schedule_version(schedule));
    ttg_pack_integer_field(packer, "integration_cycle_ns", schedule->integration_cycle);
    ttg_pack_unless(packer, "makespan_ns", schedule->makespan, TTG_UNSTATED);
    ttg_pack_unless(packer, "gap_ns", schedule->gap, TTG_UNSTATED);
    if (states_proof)
        ttg_pack_text_field(packer, "proved", ttg_scope_name(schedule->proved));
    if (schedule->proved_by)
        ttg_pack_text_field(packer, "proved_by", schedule->proved_by);
    if (bounds > 0) {
        ttg_pack_text(packer, "lower_bound_ns");
        ttg_pack_map(packer, bounds);
    }
    for (int scope = 0; scope < TTG_SCOPES; scope++)
        ttg_pack_unless(packer, ttg_scope_name((ttg_scope)scope), schedule->lower_bound[scope],
                        TTG_UNSTATED);
    if (repaired)
        pack_repair(packer, schedule);
    ttg_pack_list_field(packer, "messages", schedule->entry_count);
    for (int e = 0; e < schedule->entry_count; e++)
        pack_entry(packer, &schedule->entries[e]);
}

ttg_status ttg_schedule_encode(const ttg_schedule *schedule, ttg_format format, char **bytes,
                               size_t *size, ttg_error **error) {
    ttg_buffer buffer;
    ttg_schedule_pack(schedule, ttg_buffer_init(&buffer));
    return ttg_buffer_encode(&buffer, format, bytes, size, error);
}

ttg_status ttg_schedule_write(const ttg_schedule *schedule, const char *path, ttg_error **error) {
    ttg_buffer buffer;
    ttg_schedule_pack(schedule, ttg_buffer_init(&buffer));
    return ttg_buffer_write(&buffer, path, error);
}
