/* Part of ttgap.h. */

/* ---- Changing a released schedule ---- */

typedef struct ttg_repairer ttg_repairer;

/* NULL when memory runs out. Setters return TTG_BAD_INPUT for a value out of range. The limits,
 * the seed and the interrupt are as a solver's. */
ttg_repairer *ttg_repairer_create(void);
ttg_status ttg_repairer_set_max_makespan(ttg_repairer *repairer, int64_t makespan);
ttg_status ttg_repairer_set_time_limit(ttg_repairer *repairer, double seconds);
ttg_status ttg_repairer_set_work_limit(ttg_repairer *repairer, double units);
ttg_status ttg_repairer_set_seed(ttg_repairer *repairer, uint64_t seed);
void ttg_repairer_interrupt(ttg_repairer *repairer);
void ttg_repairer_free(ttg_repairer *repairer);

/* A verified schedule that moves as few of the original's messages as it can. TTG_NO (moving all
 * of them is not enough) and TTG_UNKNOWN (no schedule within the limit) give only an error. */
ttg_status ttg_repair(ttg_repairer *repairer, const ttg_problem *problem,
                      const ttg_schedule *original, ttg_schedule **repaired, ttg_error **error);

/* Of a repaired schedule: the messages that moved, and a proved least count of them, or -1. */
size_t ttg_schedule_moved_count(const ttg_schedule *schedule);
const char *ttg_schedule_moved(const ttg_schedule *schedule, size_t moved);
int64_t ttg_schedule_moved_lower_bound(const ttg_schedule *schedule);

typedef struct ttg_diff ttg_diff;

/* TTG_OK (no message differs) and TTG_NO (some do) both give a diff and no error. The schedules
 * must outlive it. */
ttg_status ttg_diff_schedules(const ttg_schedule *before, const ttg_schedule *after,
                              ttg_diff **diff, ttg_error **error);
/* How many messages were added, removed or moved, and how many devices' tables change. */
size_t ttg_diff_message_count(const ttg_diff *diff);
size_t ttg_diff_device_count(const ttg_diff *diff);
/* What `ttgap diff` prints, for the caller to free(). */
ttg_status ttg_diff_text(const ttg_diff *diff, char **text, ttg_error **error);
ttg_status ttg_diff_json(const ttg_diff *diff, char **text, ttg_error **error);
void ttg_diff_free(ttg_diff *diff);
