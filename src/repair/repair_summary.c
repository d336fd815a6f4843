/* What `ttgap repair` prints. */
#include <inttypes.h>

#include "base/units.h"
#include "format/file.h"
#include "format/text.h"
#include "model/instance.h"

typedef struct {
    const ttg_instance *instance;
    const ttg_schedule *schedule;
} repair_outcome;

static ttg_status print_outcome(FILE *stream, const void *context, ttg_error **error) {
    (void)error;
    const repair_outcome *outcome = context;
    const ttg_schedule *schedule = outcome->schedule;
    int64_t least = ttg_schedule_moved_lower_bound(schedule);
    for (int n = 0; n < outcome->instance->notes.count; n++)
        ttg_print(stream, "note: %s\n", outcome->instance->notes.items[n]);
    for (int m = 0; m < schedule->moved_count; m++)
        ttg_print(stream, "moved %s\n", schedule->moved[m]);
    fprintf(stream, "%d of %d messages moved", schedule->moved_count, schedule->entry_count);
    if (least < schedule->moved_count)
        fprintf(stream, "; at least %" PRId64 " must, so fewer may be enough", ttg_max(least, 0));
    else if (schedule->moved_count > 0)
        fputs(", proved the fewest", stream);
    fprintf(stream, "\nmakespan %s, gap %s\n", ttg_time_label(ttg_schedule_makespan(schedule)).text,
            ttg_time_label(ttg_schedule_gap(schedule)).text);
    return TTG_OK;
}

ttg_status ttg_repair_summary(const ttg_problem *problem, const ttg_schedule *original,
                              const ttg_schedule *repaired, char **text, ttg_error **error) {
    ttg_instance *instance;
    *text = NULL;
    ttg_status status = ttg_instance_create(problem, original, 0, &instance, error);
    if (status == TTG_OK)
        status = ttg_memory_print(print_outcome, &(repair_outcome){instance, repaired}, text, NULL,
                                  error);
    ttg_instance_free(instance);
    return status;
}
