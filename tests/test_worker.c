/* A worker can always be ended, keeps to its memory, and leaves its host as it was. */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "encodings/smt/protocol.h"
#include "encodings/smt/smt2.h"
#include "support/support.h"

enum { MEMORY_MIB = 512 };

/* At 8000 Mbit/s a byte takes 1 ns, so the optimum is 70 ns. */
static ttg_instance *two_frames(void) {
    return test_instance(
        test_problem(
            "'nodes': [{'name': 'A', 'type': 'endpoint'}, {'name': 'B', 'type': 'endpoint'}],"
            "'links': [{'from': 'A', 'to': 'B', 'speed_mbps': 8000}], 'messages': ["
            "{'name': 'a', 'source': 'A', 'destinations': ['B'], 'period_ns': 70, 'wire_bytes': "
            "30},"
            "{'name': 'b', 'source': 'A', 'destinations': ['B'], 'period_ns': 70, 'wire_bytes': "
            "40}]"),
        NULL);
}

static ttg_instance *instance;

static void set_up(void) {
    instance = two_frames();
}

static void tear_down(void) {
    ttg_problem *problem = (ttg_problem *)instance->stated;
    ttg_instance_free(instance);
    ttg_problem_free(problem);
}

static ttg_worker start(int memory_mib) {
    ttg_worker worker = {0};
    ttg_channel channel = {&worker, instance};
    ck_assert_int_eq(ttg_worker_start(&worker, memory_mib, NULL), TTG_OK);
    ttg_send_task(&channel, (ttg_task){TTG_TASK_DESCEND, .count = 1});
    return worker;
}

static ttg_status ask(ttg_worker *worker, ttg_error **error) {
    ttg_channel channel = {worker, instance, .error = error};
    ttg_slice_report report = {.work = 1000 * TTG_WORK_MS};
    ttg_plan *plan = NULL;
    ttg_status status = ttg_send_report(&channel, report, NULL);
    if (status == TTG_OK)
        status = ttg_receive_report(&channel, &report, &plan);
    if (status == TTG_OK)
        ck_assert(plan && plan->makespan == 70);
    ttg_plan_free(plan);
    return status;
}

static void assert_no_child(void) {
    ck_assert(waitpid(-1, NULL, WNOHANG) < 0 && errno == ECHILD);
}

static void *stop_soon(void *stop) {
    usleep(20000);
    atomic_store((atomic_bool *)stop, true);
    return NULL;
}

START_TEST(the_stop_flag_ends_a_worker_that_never_answers) {
    static char bytes[1 << 22]; /* more than a socket holds */
    atomic_bool stop = false;
    ttg_budget budget = {.work = 1, .stop = &stop};
    ttg_worker worker = start(MEMORY_MIB);
    pthread_t stopper;
    ck_assert_int_eq(kill(worker.process, SIGSTOP), 0);
    ck_assert_int_eq(pthread_create(&stopper, NULL, stop_soon, &stop), 0);
    ck_assert_int_eq(_i ? ttg_worker_send(&worker, bytes, sizeof bytes, &budget, NULL)
                        : ttg_worker_receive(&worker, bytes, 1, &budget, NULL),
                     TTG_UNKNOWN);
    pthread_join(stopper, NULL);
    ttg_worker_end(&worker);
    assert_no_child();
}
END_TEST

START_TEST(the_stop_flag_ends_the_writing_of_a_script) {
    char folder[] = "/tmp/ttgap-test-XXXXXX", path[64];
    ck_assert_ptr_nonnull(mkdtemp(folder));
    snprintf(path, sizeof path, "%s/query.smt2", folder);
    ttg_question question = {.instance = instance, .horizon = 70};
    atomic_bool stop = true;
    ck_assert_int_eq(ttg_smt2_write(&question, path, &stop, NULL), TTG_UNKNOWN);
    ck_assert_int_eq(rmdir(folder), 0); /* it is empty */
    assert_no_child();
}
END_TEST

START_TEST(a_dead_worker_is_a_failure_and_raises_no_signal) {
    siginfo_t death;
    ttg_error *error = NULL;
    signal(SIGPIPE, SIG_DFL);
    ttg_worker worker = start(MEMORY_MIB);
    ck_assert_int_eq(kill(worker.process, SIGKILL), 0);
    ck_assert_int_eq(waitid(P_PID, (id_t)worker.process, &death, WEXITED | WNOWAIT), 0);
    ck_assert_int_eq(ask(&worker, &error), TTG_FAILURE);
    ASSERT_CONTAINS(ttg_error_message(error), "signal 9");
    ttg_error_free(error);
    assert_no_child();
}
END_TEST

static ttg_status fetch_script(int memory_mib, ttg_error **error) {
    ttg_worker worker = {0};
    ttg_channel channel = {&worker, instance, .error = error};
    char *script = NULL;
    size_t size = 0;
    ck_assert_int_eq(ttg_worker_start(&worker, memory_mib, NULL), TTG_OK);
    ttg_status status = ttg_send_task(&channel, (ttg_task){TTG_TASK_SCRIPT});
    if (status == TTG_OK)
        status = ttg_send_report(&channel, (ttg_slice_report){.horizon = 70}, NULL);
    if (status == TTG_OK)
        status = ttg_receive_bytes(&channel, &script, &size);
    ck_assert(status != TTG_OK || memmem(script, size, "(check-sat)", strlen("(check-sat)")));
    free(script);
    ttg_worker_end(&worker);
    return status;
}

/* Z3 needs some MiB for the smallest script. A sanitizer allows no cap. */
START_TEST(it_keeps_to_its_memory) {
    int failures = 0;
    for (ttg_error *error = NULL; fetch_script(1 << failures, &error) != TTG_OK; failures++) {
        ASSERT_CONTAINS(ttg_error_message(error), "out of memory; its cap is");
        ttg_error_free(error);
        error = NULL;
    }
    ck_assert(failures > 0 || dlsym(RTLD_DEFAULT, "__asan_init"));
}
END_TEST

START_TEST(the_signals_of_a_terminal_do_not_disturb_it) {
    ttg_worker worker = start(MEMORY_MIB);
    const int signals[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};
    for (int i = 0; i < TTG_COUNT(signals); i++)
        ck_assert_int_eq(kill(worker.process, signals[i]), 0);
    ck_assert_int_eq(ask(&worker, NULL), TTG_OK);
    ttg_worker_end(&worker);
    assert_no_child();
}
END_TEST

static int forks;

static void count_fork(void) {
    forks++;
}

START_TEST(it_does_not_fork_its_host_and_keeps_none_of_its_descriptors) {
    int ends[2];
    char byte;
    ck_assert_int_eq(pipe2(ends, O_NONBLOCK), 0);
    ck_assert_int_eq(pthread_atfork(count_fork, NULL, NULL), 0);
    ttg_worker worker = start(MEMORY_MIB);
    ck_assert_int_eq(ask(&worker, NULL), TTG_OK);
    ck_assert_int_eq(forks, 0);
    close(ends[1]);
    ck_assert_int_eq(read(ends[0], &byte, 1), 0); /* no writer is left */
    close(ends[0]);
    ttg_worker_end(&worker);
}
END_TEST

START_TEST(it_serves_a_host_without_standard_streams) {
    int saved[] = {dup(STDIN_FILENO), dup(STDOUT_FILENO)};
    close(STDIN_FILENO);
    close(STDOUT_FILENO);
    ttg_worker worker = {0};
    ttg_channel channel = {&worker, instance};
    ttg_worker_start(&worker, MEMORY_MIB, NULL);
    ttg_send_task(&channel, (ttg_task){TTG_TASK_DESCEND, .count = 1});
    ck_assert_int_eq(ask(&worker, NULL), TTG_OK);
    ttg_worker_end(&worker);
    dup2(saved[0], STDIN_FILENO);
    dup2(saved[1], STDOUT_FILENO);
}
END_TEST

static void *start_on_thread(void *worker) {
    *(ttg_worker *)worker = start(MEMORY_MIB);
    return NULL;
}

START_TEST(it_outlives_the_thread_that_started_it) {
    ttg_worker worker = {0};
    pthread_t starter;
    ck_assert_int_eq(pthread_create(&starter, NULL, start_on_thread, &worker), 0);
    pthread_join(starter, NULL);
    ck_assert_int_eq(ask(&worker, NULL), TTG_OK);
    ttg_worker_end(&worker);
}
END_TEST

START_TEST(workers_end_when_their_parent_is_killed) {
    ck_assert_int_eq(prctl(PR_SET_CHILD_SUBREAPER, 1), 0); /* the orphans come to this process */
    if (fork() == 0) {
        start(MEMORY_MIB);
        start(MEMORY_MIB);
        raise(SIGKILL);
    }
    int ended = 0;
    while (wait(NULL) > 0)
        ended++;
    ck_assert_int_eq(ended, 3);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("worker");
    TCase *tests = tcase_create("worker");
    tcase_set_timeout(tests, 60);
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_loop_test(tests, the_stop_flag_ends_a_worker_that_never_answers, 0, 2);
    tcase_add_test(tests, the_stop_flag_ends_the_writing_of_a_script);
    tcase_add_test(tests, a_dead_worker_is_a_failure_and_raises_no_signal);
    tcase_add_test(tests, it_keeps_to_its_memory);
    tcase_add_test(tests, the_signals_of_a_terminal_do_not_disturb_it);
    tcase_add_test(tests, it_does_not_fork_its_host_and_keeps_none_of_its_descriptors);
    tcase_add_test(tests, it_serves_a_host_without_standard_streams);
    tcase_add_test(tests, it_outlives_the_thread_that_started_it);
    tcase_add_test(tests, workers_end_when_their_parent_is_killed);
    suite_add_tcase(suite, tests);
    return suite;
}
