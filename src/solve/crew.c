/* Under a time limit a thread that finishes a slice merges its finding and takes the next job.
 * Under a work limit the jobs go in rounds, one for each thread, and a round's findings are merged
 * together in the order of dealing. Nothing then depends on which thread is faster. */
#include "solve/crew.h"

#include <math.h>

#include "base/error.h"
#include "solve/portfolio.h"
#include "solve/watch.h"

#define REPORT_SECONDS 0.1
/* To verify and write a schedule; the search for a large one ends that much before the limit. */
#define CLOSING_SECONDS_PER_HOP 3e-6
/* On a slow or busy machine it takes longer: as long as verifying the plan this many times. Of
 * that, some may lie past the limit. */
#define CLOSING_VERIFICATIONS 15
#define OVERRUN_SECONDS 0.5

typedef struct {
    const ttg_solver *solver;
    ttg_ledger *ledger;
    ttg_portfolio *portfolio;
    ttg_watch watch;
    pthread_mutex_t lock; /* of everything but a job's own slice */
    pthread_cond_t changed;
    double start;
    int64_t limit, work; /* work done, as if by one thread: the longest slice of each round */
    int running;
    ttg_job *round[TTG_MAX_THREADS];
    int dealt, claimed;
    ttg_time reported_target, reported_bound;
    double reported_at;
} crew;

static int64_t as_work(double seconds) {
    return (int64_t)(seconds * (double)TTG_WORK_SECOND);
}

static int64_t now(const crew *crew) {
    return crew->solver->repeatable ? crew->work : as_work(ttg_now() - crew->start);
}

static bool is_over(const crew *crew) {
    const ttg_ledger *ledger = crew->ledger;
    ttg_scope scope = crew->solver->scope;
    ttg_time bound = crew->solver->certify ? ttg_ledger_certified(ledger, scope)
                                           : ttg_ledger_bound(ledger, scope);
    return atomic_load(&crew->watch.stop) || now(crew) >= crew->limit ||
           bound >= ttg_ledger_target(ledger) || ttg_ledger_audit(ledger, NULL) != TTG_OK;
}

static ttg_job *open_next(crew *crew) {
    int64_t work, time = now(crew);
    ttg_job *job = ttg_portfolio_next(crew->portfolio, time, crew->limit, &work);
    if (job) {
        work = ttg_max(1, ttg_min(work, crew->limit - time));
        ttg_job_open(job, crew->ledger, (ttg_budget){work, &crew->watch.stop});
    }
    return job;
}

static void report_progress(crew *crew) {
    const ttg_ledger *ledger = crew->ledger;
    ttg_time target = ttg_ledger_target(ledger),
             bound = ttg_ledger_bound(ledger, crew->solver->scope);
    double seconds = ttg_now() - crew->start;
    bool news = target != crew->reported_target || bound != crew->reported_bound;
    if (!crew->solver->progress || (!news && seconds < crew->reported_at + REPORT_SECONDS))
        return;
    crew->reported_target = target;
    crew->reported_bound = bound;
    crew->reported_at = seconds;
    crew->solver->progress(crew->solver->context, ledger->best ? target : -1, bound, seconds);
}

/* Every schedule lies in some sibling's share. */
static void combine_shares(crew *crew, const ttg_job *job) {
    ttg_finding combined = {.bound = job->share_bound};
    for (int index = 0; index < job->setup.count; index++)
        combined.bound = ttg_min(combined.bound, ttg_portfolio_sibling(job, index)->share_bound);
    if (job->setup.scope == TTG_SCOPE_GLOBAL)
        ttg_ledger_merge(crew->ledger, TTG_SCOPE_GLOBAL, NULL, &combined);
}

/* Of the best plan. Until there is one: a hop from each source, and one to each destination. */
static double expected_hops(const ttg_ledger *ledger) {
    if (ledger->best)
        return ledger->best->plan->hops.count;
    const ttg_problem *problem = ledger->instance->problem;
    double hops = 0;
    for (int m = 0; m < problem->message_count; m++)
        hops += 1 + problem->messages[m].destination_count;
    return hops;
}

static void leave_time_to_close(crew *crew, double verify_seconds) {
    double limit = crew->solver->limit;
    limit -= fmin(limit / 2, fmax(expected_hops(crew->ledger) * CLOSING_SECONDS_PER_HOP,
                                  verify_seconds * CLOSING_VERIFICATIONS - OVERRUN_SECONDS));
    crew->limit = as_work(limit);
    crew->watch.deadline = crew->start + limit;
}

static void close_job(crew *crew, ttg_job *job) {
    bool improved = ttg_job_close(job, crew->ledger);
    combine_shares(crew, job);
    if (improved && !crew->solver->repeatable)
        leave_time_to_close(crew, job->slice.verify_seconds);
    int64_t cost = crew->solver->repeatable ? job->slice.work : as_work(job->slice.seconds);
    ttg_portfolio_charge(crew->portfolio, job, now(crew), cost, improved);
    report_progress(crew);
}

static void deal_round(crew *crew) {
    while (crew->dealt < crew->solver->threads && (crew->round[crew->dealt] = open_next(crew)))
        crew->dealt++;
}

static void close_round(crew *crew) {
    int64_t longest = 0;
    for (int j = 0; j < crew->dealt; j++)
        longest = ttg_max(longest, crew->round[j]->slice.work);
    crew->work += longest;
    for (int j = 0; j < crew->dealt; j++)
        close_job(crew, crew->round[j]);
    crew->dealt = crew->claimed = 0;
}

static ttg_job *claim(crew *crew) {
    if (!crew->solver->repeatable)
        return is_over(crew) ? NULL : open_next(crew);
    if (crew->dealt == 0 && !is_over(crew))
        deal_round(crew);
    return crew->claimed < crew->dealt ? crew->round[crew->claimed++] : NULL;
}

static void hand_in(crew *crew, ttg_job *job) {
    if (!crew->solver->repeatable)
        close_job(crew, job);
    else if (crew->running == 0 && crew->claimed == crew->dealt)
        close_round(crew);
    if (is_over(crew))
        atomic_store(&crew->watch.stop, true);
}

static void *serve(void *argument) {
    crew *crew = argument;
    pthread_mutex_lock(&crew->lock);
    for (;;) {
        ttg_job *job = claim(crew);
        if (!job && crew->running == 0)
            break;
        if (!job) {
            pthread_cond_wait(&crew->changed, &crew->lock);
            continue;
        }
        crew->running++;
        pthread_mutex_unlock(&crew->lock);
        ttg_job_run(job);
        pthread_mutex_lock(&crew->lock);
        crew->running--;
        hand_in(crew, job);
        pthread_cond_broadcast(&crew->changed);
    }
    pthread_mutex_unlock(&crew->lock);
    return NULL;
}

/* Where a thread cannot be started, the others do its part. */
static void serve_on_all_threads(crew *crew) {
    pthread_t threads[TTG_MAX_THREADS];
    int count = 0, wanted = ttg_affordable_threads(crew->solver->threads);
    while (count < wanted - 1 && pthread_create(&threads[count], NULL, serve, crew) == 0)
        count++;
    serve(crew);
    while (count > 0)
        pthread_join(threads[--count], NULL);
}

ttg_status ttg_crew_run(const ttg_solver *solver, ttg_ledger *ledger, double start,
                        double *deadline, ttg_error **error) {
    crew crew = {.solver = solver,
                 .ledger = ledger,
                 .lock = PTHREAD_MUTEX_INITIALIZER,
                 .changed = PTHREAD_COND_INITIALIZER,
                 .start = start,
                 .limit = as_work(solver->limit)};
    if (is_over(&crew))
        return TTG_OK;
    crew.portfolio = ttg_portfolio_create(solver, ledger);
    if (!crew.portfolio)
        return ttg_out_of_memory(error);
    ttg_status status = ttg_watch_start(&crew.watch, *deadline, &solver->interrupted, error);
    if (status == TTG_OK) {
        if (!solver->repeatable)
            leave_time_to_close(&crew, 0);
        serve_on_all_threads(&crew);
        ttg_watch_end(&crew.watch);
        *deadline = crew.watch.deadline;
    }
    ttg_portfolio_free(crew.portfolio);
    pthread_cond_destroy(&crew.changed);
    pthread_mutex_destroy(&crew.lock);
    return status;
}
