/* Every command but solve has one right result. Under any fault it gives that result, or says that
 * it has failed and leaves each file either whole or as it was. */
#include <signal.h>

#include "faults/folder.h"
#include "support/support.h"

#define V1 "corpus/formats/v1/"
#define V2 "corpus/formats/v2/"
#define PAIR_2 V2 "problem.json " V2 "schedule.json"
#define IMPORT "corpus/formats/import/"
#define PAIR V1 "problem.json " V1 "schedule.json"
#define OTHER "corpus/examples/flight-control.json "
#define DUAL "corpus/examples/dual-plane.json "
#define SOLVE_DUAL "ttgap solve " DUAL "--work-limit 9 --threads 1 -o s.json"
#define CERTIFY "ttgap solve " V1 "problem.json --work-limit 9 --threads 1 --certificate proof"

static const struct {
    const char *line;
    int status;
    const char *preparation;
} commands[] = {
    {"ttgap verify " PAIR " --original " V1 "schedule.json", 0},
    {"ttgap verify " V1 "problem.msgpack " V1 "schedule.msgpack --json", 0},
    {"ttgap verify " OTHER V1 "schedule.json --json --original " V1 "schedule.json", 2},
    {"ttgap verify " OTHER V1 "schedule.json --json", 1},
    {"ttgap verify " V1 "problem.json " V1 "problem.json", 2},
    {"ttgap verify " IMPORT "thales.txt " V1 "schedule.json", 2},
    {"ttgap convert corpus/templates/messages.csv corpus/templates/links.csv -o out/p.json", 0},
    {"ttgap convert " IMPORT "workbook.csv -o out/p.msgpack", 0},
    {"ttgap convert " IMPORT "tsnkit_task.csv " IMPORT "tsnkit_topo.csv -o out/p.json", 0},
    {"ttgap convert " IMPORT "tsnbench.top " IMPORT "tsnbench.pat --keep-routes -o -", 0},
    {"ttgap convert " IMPORT "afdx.xml --keep-routes -o out/p.json", 0},
    {"ttgap convert " IMPORT "thales.txt --class TC1,TC2 --keep-routes -o out/p.json", 0},
    {"ttgap convert corpus/examples/dual-plane.xlsx -o out/p.json", 0},
    {"ttgap convert " IMPORT "tables/workbook-ods/icd.ods -o out/p.json", 0},
    {"ttgap convert " IMPORT "wopanet.xml -o out/p.json", 0},
    {"ttgap convert " IMPORT "tsnconf.xml -o out/p.json", 0},
    {"ttgap convert " IMPORT "tsnsched.json -o out/p.json", 0},
    {"ttgap convert " V1 "problem.json --round-periods 1ms -o out/p.json", 0},
    {"ttgap convert " V1 "schedule.json -o out/s.msgpack", 0},
    {"ttgap export " PAIR " --to csv -o out/sends.csv", 0},
    {"ttgap export " PAIR " --to tsnkit -o out/replay", 0},
    {"ttgap verify " PAIR_2 " --original " V2 "schedule.json --json", 0},
    {"ttgap analyze " PAIR_2 " --json", 0},
    {"ttgap diff " V1 "schedule.json " V1 "certificates/original.json", 1},
    {"ttgap export " DUAL "s.json --to core4inet -o out", 0, SOLVE_DUAL},
    {"ttgap export " DUAL "s.json --to yang -o out", 0, SOLVE_DUAL},
    {"ttgap export " DUAL "s.json --to taprio -o out", 0, SOLVE_DUAL},
    {"ttgap report " PAIR " --original " V1 "schedule.json -o out/page.html", 0},
    {"ttgap report " OTHER V1 "schedule.json -o out/page.html", 0},
    {"ttgap mutate " PAIR " --count 2 -o out", 0},
    {"ttgap audit " PAIR " --count 1 --timeout 500 --junit out/audit.xml --run "
     "true\t{problem}\t{schedule}",
     0},
    {"ttgap generate --messages 6 --switches 3 --endpoints 4 --redundant-links 1 --windows 50 "
     "--increments 2 --grow -o out/p.json",
     0},
    {"ttgap-check " V1 "problem.json proof --json", 0, CERTIFY},
    {"ttgap-check " V1 "problem.msgpack proof --original " V1 "schedule.json", 0,
     CERTIFY " --original " V1 "schedule.json"},
    {"ttgap-check " OTHER "proof", 1, CERTIFY},
};

static const fault faults[] = {
    {FAULT_ALLOCATION}, {FAULT_NO_MEMORY}, {FAULT_SYSTEM}, {FAULT_SIGNAL, SIGINT}};

static void judge(const char *line, const outcome *found, const outcome *right) {
    bool finished = found->status == right->status;
    ck_assert_msg(finished || outcome_is_failure(found) || found->status == FAULT_KILLED,
                  "%s: %s: exit %d: %s", line, fault_label(), found->status, found->errors.bytes);
    if (finished) {
        ck_assert_msg(files_are_equal(&found->output, &right->output) &&
                          files_are_equal(&found->errors, &right->errors),
                      "%s: %s: it prints %.900s%.900s", line, fault_label(), found->output.bytes,
                      found->errors.bytes);
        FAULT_ASSERT(found->files.count == right->files.count);
    }
    for (int f = 0; f < found->files.count; f++) {
        const folder_file *file = &found->files.items[f], *whole = outcome_file(right, file->name);
        ck_assert_msg(whole && (files_are_equal(file, whole) || (!finished && file_is_old(file))),
                      "%s: %s: %s is stray or damaged", line, fault_label(), file->name);
    }
}

static outcome run_plainly(const char *line, int status) {
    outcome plain = folder_run(line, &(fault){FAULT_NONE}, NULL);
    ck_assert_msg(plain.status == status, "%s: exit %d: %s", line, plain.status,
                  plain.errors.bytes);
    return plain;
}

START_TEST(a_command_is_right_or_says_that_it_failed) {
    const char *line = commands[_i].line;
    if (commands[_i].preparation) {
        outcome prepared = run_plainly(commands[_i].preparation, 0);
        outcome_free(&prepared);
    }
    outcome right = run_plainly(line, commands[_i].status);
    for (int k = 0; k < TTG_COUNT(faults); k++) {
        int harmed = 0;
        for (fault fault = faults[k]; fault.place == 0 || fault.struck; fault_advance(&fault)) {
            outcome found = folder_run(line, &fault, &right);
            judge(line, &found, &right);
            harmed += found.status != right.status;
            outcome_free(&found);
        }
        ck_assert_int_gt(harmed, 0);
    }
    outcome_free(&right);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("faults in commands");
    TCase *tests = tcase_create("commands");
    tcase_add_checked_fixture(tests, folder_enter, folder_leave);
    tcase_add_loop_test(tests, a_command_is_right_or_says_that_it_failed, 0, TTG_COUNT(commands));
    suite_add_tcase(suite, tests);
    return suite;
}
