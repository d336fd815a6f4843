#include "support/support.h"

#include <stdio.h>
#include <stdlib.h>

static char *document(const char *kind, const char *format, va_list arguments) {
    char *body, *text;
    ck_assert_int_ge(vasprintf(&body, format, arguments), 0);
    text = body;
    if (body[0] != '{') {
        ck_assert_int_ge(asprintf(&text, "{'format': '%s', 'version': 1, %s}", kind, body), 0);
        free(body);
    }
    for (char *quote = text; (quote = strchr(quote, '\''));)
        *quote = '"';
    return text;
}

ttg_problem *test_problem(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = document("ttgap-problem", format, arguments);
    va_end(arguments);
    ttg_problem *problem;
    ttg_error *error = NULL;
    ttg_status status = ttg_problem_parse(text, strlen(text), &problem, &error);
    ck_assert_msg(status == TTG_OK, "%s", ttg_error_message(error));
    free(text);
    return problem;
}

ttg_schedule *test_schedule(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = document("ttgap-schedule", format, arguments);
    va_end(arguments);
    ttg_schedule *schedule;
    ttg_error *error = NULL;
    ttg_status status = ttg_schedule_parse(text, strlen(text), &schedule, &error);
    ck_assert_msg(status == TTG_OK, "%s", ttg_error_message(error));
    free(text);
    return schedule;
}

ttg_instance *test_instance(const ttg_problem *problem, const ttg_schedule *original) {
    ttg_instance *instance;
    ttg_error *error = NULL;
    ttg_status status = ttg_instance_create(problem, original, 0, &instance, &error);
    ck_assert_msg(status == TTG_OK, "%s", ttg_error_message(error));
    return instance;
}

void test_assert_valid(const ttg_instance *instance, const ttg_plan *plan) {
    ttg_error *error = NULL;
    ttg_status status = ttg_verify_plan(instance, plan, &error);
    ck_assert_msg(status == TTG_OK, "%s", ttg_error_message(error));
}
