/* Under a time limit a thread that finishes a slice merges its finding and takes the next job.
 * Under a work limit the jobs go in rounds, one for each thread, and a round's findings are merged
 * together in the order of dealing. Nothing then depends on which thread is faster. */
#include "solve/pool.h"

#include "base/error.h"
#include "solve/portfolio.h"
#include "solve/progress.h"
#include "solve/watchdog.h"

typedef struct {
    const ttg_solver *solver;
    const ttg_phase *phase;
    ttg_clock *clock;
    ttg_incumbent *incumbent;
    ttg_portfolio *portfolio;
    ttg_watchdog watchdog;
    pthread_mutex_t lock; /* of everything but a job's own slice */
    pthread_cond_t changed;
    int64_t begin; /* on the clock */
    int running;
    ttg_job *round[TTG_MAX_THREADS];
    int dealt, claimed;
    ttg_progress_report reported;
} pool;

/* Both count from the start of the phase. */
static int64_t now(const pool *pool) {
    return ttg_clock_now(pool->clock) - pool->begin;
}

static int64_t limit(const pool *pool) {
    return (int64_t)((double)(ttg_clock_end(pool->clock) - pool->begin) * pool->phase->share);
}

static double deadline(const pool *pool) {
    return ttg_clock_deadline(pool->clock, pool->begin + limit(pool));
}

static bool is_over(const pool *pool) {
    const ttg_incumbent *incumbent = pool->incumbent;
    ttg_scope scope = pool->phase->scope;
    ttg_time bound = pool->phase->certify ? ttg_incumbent_certified(incumbent, scope)
                                          : ttg_incumbent_bound(incumbent, scope);
    return atomic_load(&pool->watchdog.stop) || now(pool) >= limit(pool) ||
           bound >= ttg_incumbent_target(incumbent) ||
           ttg_incumbent_audit(incumbent, NULL) != TTG_OK;
}

static ttg_job *open_next(pool *pool) {
    int64_t work, time = now(pool);
    ttg_job *job = ttg_portfolio_next(pool->portfolio, time, limit(pool), &work);
    if (job) {
        work = ttg_max(1, ttg_min(work, limit(pool) - time));
        ttg_job_open(job, pool->incumbent, (ttg_budget){work, &pool->watchdog.stop});
    }
    return job;
}

/* Every schedule lies in some sibling's cube. */
static void combine_cubes(pool *pool, const ttg_job *job) {
    ttg_finding combined = {.bound = job->cube_bound, .prover = job->prover};
    for (int index = 0; index < job->setup.count; index++)
        combined.bound = ttg_min(combined.bound, ttg_portfolio_sibling(job, index)->cube_bound);
    if (job->setup.scope == TTG_SCOPE_GLOBAL)
        ttg_incumbent_merge(pool->incumbent, TTG_SCOPE_GLOBAL, NULL, &combined);
}

/* Of the best plan. Until there is one: a hop from each source, and one to each destination. */
static int64_t expected_hops(const ttg_incumbent *incumbent) {
    if (incumbent->best)
        return incumbent->best->plan->hops.count;
    const ttg_problem *problem = incumbent->instance->problem;
    int64_t hops = 0;
    for (int m = 0; m < problem->message_count; m++)
        hops += 1 + problem->messages[m].destination_count;
    return hops;
}

static void close_job(pool *pool, ttg_job *job) {
    bool improved = ttg_job_close(job, pool->incumbent);
    combine_cubes(pool, job);
    if (improved) {
        ttg_clock_keep_closing(pool->clock, expected_hops(pool->incumbent),
                               job->slice.verify_seconds);
        pool->watchdog.deadline = deadline(pool);
    }
    int64_t cost = pool->solver->repeatable ? job->slice.work : ttg_as_work(job->slice.seconds);
    ttg_portfolio_charge(pool->portfolio, job, now(pool), cost, improved);
    if (!pool->phase->silent)
        ttg_report_progress(&pool->reported, pool->clock, pool->incumbent);
}

static void deal_round(pool *pool) {
    while (pool->dealt < pool->solver->threads && (pool->round[pool->dealt] = open_next(pool)))
        pool->dealt++;
}

static void close_round(pool *pool) {
    int64_t longest = 0;
    for (int j = 0; j < pool->dealt; j++)
        longest = ttg_max(longest, pool->round[j]->slice.work);
    pool->clock->work += longest;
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
        atomic_store(&pool->watchdog.stop, true);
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

ttg_status ttg_pool_run(ttg_clock *clock, const ttg_phase *phase, ttg_incumbent *incumbent,
                        ttg_error **error) {
    pool pool = {.solver = clock->solver,
                 .phase = phase,
                 .clock = clock,
                 .incumbent = incumbent,
                 .lock = PTHREAD_MUTEX_INITIALIZER,
                 .changed = PTHREAD_COND_INITIALIZER,
                 .begin = ttg_clock_now(clock)};
    if (!incumbent->best)
        ttg_clock_keep_closing(clock, expected_hops(incumbent), 0);
    if (is_over(&pool))
        return TTG_OK;
    pool.portfolio = ttg_portfolio_create(pool.solver, phase, incumbent);
    if (!pool.portfolio)
        return ttg_out_of_memory(error);
    ttg_status status =
        ttg_watchdog_start(&pool.watchdog, deadline(&pool), &pool.solver->interrupted, error);
    if (status == TTG_OK) {
        serve_on_all_threads(&pool);
        ttg_watchdog_end(&pool.watchdog);
    }
    ttg_portfolio_free(pool.portfolio);
    pthread_cond_destroy(&pool.changed);
    pthread_mutex_destroy(&pool.lock);
    return status;
}
