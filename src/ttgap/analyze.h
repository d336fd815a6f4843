/* Part of ttgap.h. */

/* ---- Rate-constrained traffic and device capacities ---- */

typedef struct ttg_analysis ttg_analysis;

/* Bounds the latency of each rate-constrained (RC) message, and sizes each device's table and
 * buffer. TTG_OK (every limit and capacity holds) and TTG_NO (one may not) give an analysis and no
 * error; an invalid schedule gives TTG_NO, an error and no analysis. The problem must outlive it.
 */
ttg_status ttg_analyze(const ttg_problem *problem, const ttg_schedule *schedule,
                       ttg_analysis **analysis, ttg_error **error);
/* Searches for the worst latencies by simulation; a unit of work is about a second. */
ttg_status ttg_analysis_simulate(ttg_analysis *analysis, double work, uint64_t seed,
                                 ttg_error **error);
bool ttg_analysis_met(const ttg_analysis *analysis);
/* Of the problem's RC messages, in their order. A latency is -1 where there is no bound, or where
 * no simulation has delivered the message. */
size_t ttg_analysis_message_count(const ttg_analysis *analysis);
const char *ttg_analysis_message_name(const ttg_analysis *analysis, size_t message);
int64_t ttg_analysis_latency(const ttg_analysis *analysis, size_t message);
int64_t ttg_analysis_simulated_latency(const ttg_analysis *analysis, size_t message);
/* What `ttgap analyze` prints, for the caller to free(). */
ttg_status ttg_analysis_text(const ttg_analysis *analysis, char **text, ttg_error **error);
ttg_status ttg_analysis_json(const ttg_analysis *analysis, char **text, ttg_error **error);
void ttg_analysis_free(ttg_analysis *analysis);

/* ---- Single failures ---- */

typedef struct ttg_failures ttg_failures;

/* What the loss of each switch or link cuts off, of time-triggered and RC messages. An invalid
 * schedule gives TTG_NO and an error. The problem must outlive the result. */
ttg_status ttg_find_failures(const ttg_problem *problem, const ttg_schedule *schedule,
                             ttg_failures **failures, ttg_error **error);
/* How many messages some single failure keeps from a destination. */
size_t ttg_failures_exposed_count(const ttg_failures *failures);
/* For the caller to free(). */
ttg_status ttg_failures_text(const ttg_failures *failures, char **text, ttg_error **error);
ttg_status ttg_failures_json(const ttg_failures *failures, char **text, ttg_error **error);
void ttg_failures_free(ttg_failures *failures);
