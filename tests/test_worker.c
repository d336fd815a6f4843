/* A worker can always be ended, and leaves nothing behind. */
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "encodings/smt/worker.h"
#include "support/support.h"

static void echo(ttg_worker *parent, const void *unused) {
    (void)unused;
    for (char byte; ttg_worker_receive(parent, &byte, 1, NULL, NULL) == TTG_OK;)
        ttg_worker_send(parent, &byte, 1, NULL, NULL);
}

static void hang(ttg_worker *parent, const void *unused) {
    (void)parent, (void)unused;
    for (;;)
        pause();
}

static void run_out_of_memory(ttg_worker *parent, const void *unused) {
    (void)parent, (void)unused;
    ttg_worker_require(false);
}

static void call_exit(ttg_worker *parent, const void *unused) {
    (void)parent, (void)unused;
    exit(0);
}

static void get_killed(ttg_worker *parent, const void *unused) {
    (void)parent, (void)unused;
    raise(SIGKILL);
}

static ttg_worker start(ttg_service *serve) {
    ttg_worker worker = {0};
    ck_assert_int_eq(ttg_worker_start(&worker, serve, NULL, NULL), TTG_OK);
    return worker;
}

static void assert_echoes(ttg_worker *worker) {
    char byte;
    ck_assert_int_eq(ttg_worker_send(worker, "x", 1, NULL, NULL), TTG_OK);
    ck_assert_int_eq(ttg_worker_receive(worker, &byte, 1, NULL, NULL), TTG_OK);
    ck_assert_int_eq(byte, 'x');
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
    ttg_worker worker = start(hang);
    pthread_t stopper;
    ck_assert_int_eq(pthread_create(&stopper, NULL, stop_soon, &stop), 0);
    ck_assert_int_eq(_i ? ttg_worker_send(&worker, bytes, sizeof bytes, &budget, NULL)
                        : ttg_worker_receive(&worker, bytes, 1, &budget, NULL),
                     TTG_UNKNOWN);
    pthread_join(stopper, NULL);
    ttg_worker_end(&worker);
    assert_no_child();
}
END_TEST

static const struct {
    ttg_service *serve;
    const char *message;
} deaths[] = {
    {run_out_of_memory, "out of memory"}, {call_exit, "internal error"}, {get_killed, "signal 9"}};

START_TEST(a_dead_worker_is_a_failure_with_its_cause) {
    ttg_error *error = NULL;
    char byte;
    ttg_worker worker = start(deaths[_i].serve);
    ck_assert_int_eq(ttg_worker_receive(&worker, &byte, 1, NULL, &error), TTG_FAILURE);
    ASSERT_CONTAINS(ttg_error_message(error), deaths[_i].message);
    ttg_error_free(error);
    assert_no_child();
}
END_TEST

START_TEST(writing_to_a_dead_worker_raises_no_signal) {
    siginfo_t death;
    signal(SIGPIPE, SIG_DFL);
    ttg_worker worker = start(get_killed);
    ck_assert_int_eq(waitid(P_PID, (id_t)worker.process, &death, WEXITED | WNOWAIT), 0);
    ck_assert_int_eq(ttg_worker_send(&worker, "x", 1, NULL, NULL), TTG_FAILURE);
    assert_no_child();
}
END_TEST

START_TEST(the_signals_of_a_terminal_do_not_disturb_it) {
    ttg_worker worker = start(echo);
    const int signals[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};
    for (int i = 0; i < TTG_COUNT(signals); i++) {
        ck_assert_int_eq(kill(worker.process, signals[i]), 0);
        assert_echoes(&worker);
    }
    ttg_worker_end(&worker);
    assert_no_child();
}
END_TEST

START_TEST(it_keeps_no_descriptor_and_flushes_no_buffer) {
    int ends[2];
    char text[8];
    ck_assert_int_eq(pipe2(ends, O_NONBLOCK), 0);
    FILE *stream = fdopen(ends[1], "w");
    fputs("once", stream);
    ttg_worker lasting = start(echo), exiting = start(call_exit);
    assert_echoes(&lasting);
    ck_assert_int_eq(ttg_worker_receive(&exiting, text, 1, NULL, NULL), TTG_FAILURE);
    fclose(stream);
    ck_assert_int_eq(read(ends[0], text, sizeof text), 4);
    ck_assert_int_eq(read(ends[0], text, sizeof text), 0); /* no writer is left */
    close(ends[0]);
    ttg_worker_end(&lasting);
}
END_TEST

static void *start_echo(void *worker) {
    ttg_worker_start(worker, echo, NULL, NULL);
    return NULL;
}

START_TEST(it_outlives_the_thread_that_started_it) {
    ttg_worker worker = {0};
    pthread_t starter;
    ck_assert_int_eq(pthread_create(&starter, NULL, start_echo, &worker), 0);
    pthread_join(starter, NULL);
    assert_echoes(&worker);
    ttg_worker_end(&worker);
}
END_TEST

START_TEST(busy_workers_end_when_their_parent_is_killed) {
    ck_assert_int_eq(prctl(PR_SET_CHILD_SUBREAPER, 1), 0); /* the orphans come to this process */
    if (fork() == 0) {
        ttg_worker workers[2] = {{0}};
        for (int i = 0; i < TTG_COUNT(workers); i++)
            ttg_worker_start(&workers[i], hang, NULL, NULL);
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
    tcase_add_loop_test(tests, the_stop_flag_ends_a_worker_that_never_answers, 0, 2);
    tcase_add_loop_test(tests, a_dead_worker_is_a_failure_with_its_cause, 0, TTG_COUNT(deaths));
    tcase_add_test(tests, writing_to_a_dead_worker_raises_no_signal);
    tcase_add_test(tests, the_signals_of_a_terminal_do_not_disturb_it);
    tcase_add_test(tests, it_keeps_no_descriptor_and_flushes_no_buffer);
    tcase_add_test(tests, it_outlives_the_thread_that_started_it);
    tcase_add_test(tests, busy_workers_end_when_their_parent_is_killed);
    suite_add_tcase(suite, tests);
    return suite;
}
