/* Under a time limit a thread that finishes a slice merges its finding and takes the next job.
 * Under a work limit the jobs go in rounds, one for each thread, and a round's findings are merged
 * together in the order of dealing. Nothing then depends on which thread is faster. */
#include "solve/pool.h"

#include <math.h>

#include "base/error.h"
#include "solve/portfolio.h"
#include "solve/watchdog.h"

#define REPORT_SECONDS 0.1
/* To verify and write a schedule; the search for a large one ends that much before the limit. */
#define CLOSING_SECONDS_PER_HOP 3e-6
/* On a slow or busy machine it takes longer: as long as verifying the plan this many times. Of
 * that, some may lie past the limit. */
#define CLOSING_VERIFICATIONS 15
#define OVERRUN_SECONDS 0.5

typedef struct {
    const ttg_solver *solver;
    ttg_incumbent *incumbent;
    ttg_portfolio *portfolio;
    ttg_watchdog watch;
    pthread_mutex_t lock; /* of everything but a job's own slice */
    pthread_cond_t changed;
    double start;
    int64_t limit, work; /* work done, as if by one thread: the longest slice of each round */
    int running;
    ttg_job *round[TTG_MAX_THREADS];
    int dealt, claimed;
    ttg_time reported_target, reported_bound;
    double reported_at;
} pool;

static int64_t as_work(double seconds) {
    return (int64_t)(seconds * (double)TTG_WORK_SECOND);
}

static int64_t now(const pool *pool) {
    return pool->solver->repeatable ? pool->work : as_work(ttg_now() - pool->start);
}

static bool is_over(const pool *pool) {
    const ttg_incumbent *incumbent = pool->incumbent;
    ttg_scope scope = pool->solver->scope;
    ttg_time bound = pool->solver->certify ? ttg_incumbent_certified(incumbent, scope)
                                           : ttg_incumbent_bound(incumbent, scope);
    return atomic_load(&pool->watch.stop) || now(pool) >= pool->limit ||
           bound >= ttg_incumbent_target(incumbent) ||
           ttg_incumbent_audit(incumbent, NULL) != TTG_OK;
}

static ttg_job *open_next(pool *pool) {
    int64_t work, time = now(pool);
    ttg_job *job = ttg_portfolio_next(pool->portfolio, time, pool->limit, &work);
    if (job) {
        work = ttg_max(1, ttg_min(work, pool->limit - time));
        ttg_job_open(job, pool->incumbent, (ttg_budget){work, &pool->watch.stop});
    }
    return job;
}

static void report_progress(pool *pool) {
    const ttg_incumbent *incumbent = pool->incumbent;
    ttg_time target = ttg_incumbent_target(incumbent),
             bound = ttg_incumbent_bound(incumbent, pool->solver->scope);
    double seconds = ttg_now() - pool->start;
    bool news = target != pool->reported_target || bound != pool->reported_bound;
    if (!pool->solver->progress || (!news && seconds < pool->reported_at + REPORT_SECONDS))
        return;
    pool->reported_target = target;
    pool->reported_bound = bound;
    pool->reported_at = seconds;
    pool->solver->progress(pool->solver->context, incumbent->best ? target : -1, bound, seconds);
}

/* Every schedule lies in some sibling's share. */
static void combine_shares(pool *pool, const ttg_job *job) {
    ttg_finding combined = {.bound = job->cube_bound};
    for (int index = 0; index < job->setup.count; index++)
        combined.bound = ttg_min(combined.bound, ttg_portfolio_sibling(job, index)->cube_bound);
    if (job->setup.scope == TTG_SCOPE_GLOBAL)
        ttg_incumbent_merge(pool->incumbent, TTG_SCOPE_GLOBAL, NULL, &combined);
}

/* Of the best plan. Until there is one: a hop from each source, and one to each destination. */
static double expected_hops(const ttg_incumbent *incumbent) {
    if (incumbent->best)
        return incumbent->best->plan->hops.count;
    const ttg_problem *problem = incumbent->instance->problem;
    double hops = 0;
    for (int m = 0; m < problem->message_count; m++)
        hops += 1 + problem->messages[m].destination_count;
    return hops;
}

static void leave_time_to_close(pool *pool, double verify_seconds) {
    double limit = pool->solver->limit;
    limit -= fmin(limit / 2, fmax(expected_hops(pool->incumbent) * CLOSING_SECONDS_PER_HOP,
                                  verify_seconds * CLOSING_VERIFICATIONS - OVERRUN_SECONDS));
    pool->limit = as_work(limit);
    pool->watch.deadline = pool->start + limit;
}

static void close_job(pool *pool, ttg_job *job) {
    bool improved = ttg_job_close(job, pool->incumbent);
    combine_shares(pool, job);
    if (improved && !pool->solver->repeatable)
        leave_time_to_close(pool, job->slice.verify_seconds);
    int64_t cost = pool->solver->repeatable ? job->slice.work : as_work(job->slice.seconds);
    ttg_portfolio_charge(pool->portfolio, job, now(pool), cost, improved);
    report_progress(pool);
}

static void deal_round(pool *pool) {
    while (pool->dealt < pool->solver->threads && (pool->round[pool->dealt] = open_next(pool)))
        pool->dealt++;
}

static void close_round(pool *pool) {
    int64_t longest = 0;
    for (int j = 0; j < pool->dealt; j++)
        longest = ttg_max(longest, pool->round[j]->slice.work);
    pool->work += longest;
    for (int j = 0; j < pool->dealt; j++)
        close_job(pool, pool->round[j]);
    pool->dealt = pool->claimed = 0;
}

static ttg_job *claim(pool *pool) {
    if (!pool->solver->repeatable)
        return is_over(pool) ? NULL : open_next(pool);
    if (pool->dealt == 0 && !is_over(pool))
        deal_round(pool);
    return pool->claimed < pool->dealt ? pool->round[pool->claimed++] : NULL;
}

static void hand_in(pool *pool, ttg_job *job) {
    if (!pool->solver->repeatable)
        close_job(pool, job);
    else if (pool->running == 0 && pool->claimed == pool->dealt)
        close_round(pool);
    if (is_over(pool))
        atomic_store(&pool->watch.stop, true);
}

static void *serve(void *argument) {
    pool *pool = argument;
    pthread_mutex_lock(&pool->lock);
    for (;;) {
        ttg_job *job = claim(pool);
        if (!job && pool->running == 0)
            break;
        if (!job) {
            pthread_cond_wait(&pool->changed, &pool->lock);
            continue;
        }
        pool->running++;
        pthread_mutex_unlock(&pool->lock);
        ttg_job_run(job);
        pthread_mutex_lock(&pool->lock);
        pool->running--;
        hand_in(pool, job);
        pthread_cond_broadcast(&pool->changed);
    }
    pthread_mutex_unlock(&pool->lock);
    return NULL;
}

/* Where a thread cannot be started, the others do its part. */
static void serve_on_all_threads(pool *pool) {
    pthread_t threads[TTG_MAX_THREADS];
    int count = 0, wanted = ttg_affordable_threads(pool->solver->threads);
    while (count < wanted - 1 && pthread_create(&threads[count], NULL, serve, pool) == 0)
        count++;
    serve(pool);
    while (count > 0)
        pthread_join(threads[--count], NULL);
}

ttg_status ttg_pool_run(const ttg_solver *solver, ttg_incumbent *incumbent, double start,
                        double *deadline, ttg_error **error) {
    pool pool = {.solver = solver,
                 .incumbent = incumbent,
                 .lock = PTHREAD_MUTEX_INITIALIZER,
                 .changed = PTHREAD_COND_INITIALIZER,
                 .start = start,
                 .limit = as_work(solver->limit)};
    if (is_over(&pool))
        return TTG_OK;
    pool.portfolio = ttg_portfolio_create(solver, incumbent);
    if (!pool.portfolio)
        return ttg_out_of_memory(error);
    ttg_status status = ttg_watchdog_start(&pool.watch, *deadline, &solver->interrupted, error);
    if (status == TTG_OK) {
        if (!solver->repeatable)
            leave_time_to_close(&pool, 0);
        serve_on_all_threads(&pool);
        ttg_watchdog_end(&pool.watch);
        *deadline = pool.watch.deadline;
    }
    ttg_portfolio_free(pool.portfolio);
    pthread_cond_destroy(&pool.changed);
    pthread_mutex_destroy(&pool.lock);
    return status;
}
