/* What the library and its worker say to each other. Problems and plans cross as MessagePack files,
 * so the worker reads them as ttgap reads any input. Both ends are of one build, so the small
 * structures cross as they are. Each function gives what ttg_worker_send gives. */
#ifndef TTG_ENCODINGS_SMT_PROTOCOL_H
#define TTG_ENCODINGS_SMT_PROTOCOL_H

#include "encodings/smt/worker.h"
#include "model/plan.h"

typedef enum {
    TTG_TASK_DESCEND, /* answer each report and plan with a report and a plan */
    TTG_TASK_SCRIPT   /* answer a report and a plan with the bytes of an SMT-LIB script */
} ttg_task_kind;

/* The first thing that a worker hears; the instance follows. */
typedef struct {
    ttg_task_kind kind;
    ttg_scope scope;
    uint64_t seed;
    int index, count; /* as in an engine's setup */
    double limit;
} ttg_task;

/* The figures of a snapshot on the way out, and those of a finding on the way back. */
typedef struct {
    int64_t work;
    ttg_time horizon, bound, cube_bound;
    int64_t retired;
    int64_t prover; /* a place in ttg_other_provers */
} ttg_slice_report;

/* For `proved_by`. Z3's entry is NULL, which leaves the engine's own name. */
enum { TTG_BY_Z3, TTG_BY_WINDOWS, TTG_BY_NARROWING, TTG_PROVER_COUNT };
extern const char *const ttg_other_provers[TTG_PROVER_COUNT];

typedef struct {
    ttg_worker *worker;
    const ttg_instance *instance;
    const ttg_budget *budget; /* its stop flag ends any wait; may be NULL */
    ttg_error **error;
} ttg_channel;

/* To a worker that has just started. */
ttg_status ttg_send_task(const ttg_channel *channel, ttg_task task);
/* In the worker, whose instance is never freed. Sets the channel's instance. */
ttg_task ttg_receive_task(ttg_channel *channel);

/* The plan may be NULL. A plan is stored only if all of it arrives. */
ttg_status ttg_send_report(const ttg_channel *channel, ttg_slice_report report,
                           const ttg_plan *plan);
ttg_status ttg_receive_report(const ttg_channel *channel, ttg_slice_report *report,
                              ttg_plan **plan);

/* Free the bytes that arrive, whatever the status. */
ttg_status ttg_send_bytes(const ttg_channel *channel, const char *bytes, size_t size);
ttg_status ttg_receive_bytes(const ttg_channel *channel, char **bytes, size_t *size);

#endif
