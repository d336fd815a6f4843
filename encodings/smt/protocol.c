#include "encodings/smt/protocol.h"

#include <stdlib.h>

#include "base/error.h"

const char *const ttg_other_provers[] = {
    [TTG_BY_WINDOWS] = "bound", [TTG_BY_NARROWING] = "narrowing"};

static ttg_status put(const ttg_channel *channel, const void *bytes, size_t size) {
    return ttg_worker_send(channel->worker, bytes, size, channel->budget, channel->error);
}

static ttg_status get(const ttg_channel *channel, void *bytes, size_t size) {
    return ttg_worker_receive(channel->worker, bytes, size, channel->budget, channel->error);
}

ttg_status ttg_send_bytes(const ttg_channel *channel, const char *bytes, size_t size) {
    ttg_status status = put(channel, &size, sizeof size);
    return status == TTG_OK ? put(channel, bytes, size) : status;
}

ttg_status ttg_receive_bytes(const ttg_channel *channel, char **bytes, size_t *size) {
    *bytes = NULL;
    ttg_status status = get(channel, size, sizeof *size);
    if (status != TTG_OK || *size == 0)
        return status;
    *bytes = malloc(*size);
    return *bytes ? get(channel, *bytes, *size) : ttg_out_of_memory(channel->error);
}

/* No bytes stand for no schedule. */
static ttg_status send_schedule(const ttg_channel *channel, const ttg_schedule *schedule) {
    char *bytes = NULL;
    size_t size = 0;
    ttg_status status = TTG_OK;
    if (schedule)
        status = ttg_schedule_encode(schedule, TTG_MSGPACK, &bytes, &size, channel->error);
    if (status == TTG_OK)
        status = ttg_send_bytes(channel, bytes, size);
    free(bytes);
    return status;
}

static ttg_status receive_schedule(const ttg_channel *channel, ttg_schedule **schedule) {
    char *bytes;
    size_t size;
    *schedule = NULL;
    ttg_status status = ttg_receive_bytes(channel, &bytes, &size);
    if (status == TTG_OK && size > 0 &&
        ttg_schedule_parse(bytes, size, schedule, channel->error) != TTG_OK)
        status = TTG_FAILURE;
    free(bytes);
    return status;
}

ttg_status ttg_send_task(const ttg_channel *channel, ttg_task task) {
    const ttg_instance *instance = channel->instance;
    char *bytes = NULL;
    size_t size;
    ttg_status status =
        ttg_problem_encode(instance->stated, TTG_MSGPACK, &bytes, &size, channel->error);
    if (status == TTG_OK)
        status = put(channel, &task, sizeof task);
    if (status == TTG_OK)
        status = put(channel, &instance->integration_cycle, sizeof(ttg_time));
    if (status == TTG_OK)
        status = ttg_send_bytes(channel, bytes, size);
    free(bytes);
    return status == TTG_OK ? send_schedule(channel, instance->original) : status;
}

/* The parent has read the same, so only memory can fail. */
static void require_read(ttg_status status) {
    if (status != TTG_OK)
        ttg_worker_quit(status == TTG_FAILURE ? TTG_WORKER_NO_MEMORY : TTG_WORKER_FAULT);
}

ttg_task ttg_receive_task(ttg_channel *channel) {
    ttg_task task;
    ttg_time cycle;
    char *bytes;
    size_t size;
    ttg_problem *problem;
    ttg_schedule *original;
    ttg_instance *instance;
    require_read(get(channel, &task, sizeof task));
    require_read(get(channel, &cycle, sizeof cycle));
    require_read(ttg_receive_bytes(channel, &bytes, &size));
    require_read(ttg_problem_parse(bytes, size, &problem, NULL));
    free(bytes);
    require_read(receive_schedule(channel, &original));
    require_read(ttg_instance_create(problem, original, cycle, &instance, NULL));
    channel->instance = instance;
    return task;
}

ttg_status ttg_send_report(const ttg_channel *channel, ttg_slice_report report,
                           const ttg_plan *plan) {
    ttg_schedule *schedule = plan ? ttg_plan_to_schedule(channel->instance, plan) : NULL;
    if (plan && !schedule)
        return ttg_out_of_memory(channel->error);
    ttg_status status = put(channel, &report, sizeof report);
    if (status == TTG_OK)
        status = send_schedule(channel, schedule);
    ttg_schedule_free(schedule);
    return status;
}

ttg_status ttg_receive_report(const ttg_channel *channel, ttg_slice_report *report,
                              ttg_plan **plan) {
    ttg_schedule *schedule = NULL;
    ttg_status status = get(channel, report, sizeof *report);
    if (status == TTG_OK)
        status = receive_schedule(channel, &schedule);
    if (schedule && !(*plan = ttg_plan_from_schedule(channel->instance, schedule)))
        status = ttg_out_of_memory(channel->error);
    ttg_schedule_free(schedule);
    return status;
}
