/* The table of targets, and the checks that come before any of them writes. */
#include <string.h>

#include "base/error.h"
#include "export/capacity.h"
#include "format/text.h"

static const struct {
    const char *name;
    ttg_target *write;
    bool in_folder;
    bool has_gates; /* its devices hold gate lists, and no table of sends */
    bool has_rc;
} targets[] = {
    {"csv", ttg_export_csv, false, false, false},
    {"tsnkit", ttg_export_tsnkit, true, false, false},
    {"core4inet", ttg_export_core4inet, true, false, true},
    {"yang", ttg_export_yang, true, true, false},
    {"taprio", ttg_export_taprio, true, true, false},
};

ttg_status ttg_exporter_set(ttg_exporter *exporter, const char *name, const char *value,
                            ttg_error **error) {
    int64_t count;
    if (strcmp(name, "max-entries") != 0)
        return TTG_FAIL(error, TTG_BAD_INPUT,
                        "an export has no option \"%s\"; it has only max-entries", name);
    if (!ttg_parse_decimal(value, 0, &count) || count < 1 || count > UINT32_MAX)
        return TTG_FAIL(error, TTG_BAD_INPUT,
                        "max-entries takes a whole number from 1 to %u, not \"%s\"", UINT32_MAX,
                        value);
    exporter->max_entries = count;
    return TTG_OK;
}

ttg_status ttg_export(ttg_exporter *exporter, const char *target, const char *path,
                      ttg_error **error) {
    int t = 0;
    while (t < TTG_COUNT(targets) && strcmp(targets[t].name, target) != 0)
        t++;
    exporter->lines.count = 0;
    if (t == TTG_COUNT(targets))
        return TTG_FAIL(error, TTG_BAD_INPUT,
                        "there is no target \"%s\"; choose csv, tsnkit, core4inet, yang or taprio",
                        target);
    if (targets[t].in_folder && (!*path || ttg_file_is_stdout(path)))
        return TTG_FAIL(error, TTG_BAD_INPUT, "%s takes several files; give -o FOLDER", target);
    if (exporter->max_entries && !targets[t].has_gates)
        return TTG_FAIL(error, TTG_BAD_INPUT,
                        "max-entries limits the gate lists of yang and taprio; for %s, give the "
                        "nodes table_entries instead",
                        target);
    if (exporter->problem->rc_message_count && !targets[t].has_rc)
        ttg_export_say(exporter,
                       "note: %s holds the time-triggered messages only, not the %d RC "
                       "ones",
                       target, exporter->problem->rc_message_count);
    ttg_status status = ttg_check_capacities(exporter, !targets[t].has_gates, error);
    if (status == TTG_OK)
        status = targets[t].write(exporter, path, error);
    return status == TTG_OK && exporter->arena.failed ? ttg_out_of_memory(error) : status;
}
