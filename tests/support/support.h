/* What every Check suite may use. A helper that cannot do its job fails the test. */
#ifndef TTG_TESTS_SUPPORT_H
#define TTG_TESTS_SUPPORT_H

#include <check.h>
#include <string.h>

#include "model/verify.h"

/* Each test program defines this. */
Suite *test_suite(void);

/* From JSON in which ' stands for ". The text holds the keys of the top level without the braces,
 * `format` and `version`; or a whole document, where it starts with a brace. */
__attribute__((format(printf, 1, 2))) ttg_problem *test_problem(const char *format, ...);
__attribute__((format(printf, 1, 2))) ttg_schedule *test_schedule(const char *format, ...);

/* `original` may be NULL. */
ttg_instance *test_instance(const ttg_problem *problem, const ttg_schedule *original);

void test_assert_valid(const ttg_instance *instance, const ttg_plan *plan);

#define ASSERT_CONTAINS(text, part)                                                                \
    ck_assert_msg(strstr(text, part), "\"%s\" lacks \"%s\"", text, part)

#endif
