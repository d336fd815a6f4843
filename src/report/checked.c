/* Reads the verdict of ttgap-check. That program shares no code with the library, so its JSON is
 * all that passes between them, and the digests in it say which files it is about. */
#include <jansson.h>
#include <string.h>

#include "base/error.h"
#include "report/examination.h"

static ttg_status malformed(ttg_error **error) {
    return TTG_FAIL(error, TTG_BAD_INPUT,
                    "the verdict is not what `ttgap-check --json` prints; use the ttgap-check of "
                    "this release");
}

static const char *digest_in(const json_t *verdict, ttg_role role) {
    const json_t *digests = json_object_get(verdict, "sha256");
    const char *hex = json_string_value(json_object_get(digests, ttg_role_names[role]));
    return hex ? hex : "";
}

/* A file that only one side has is a difference too: a proof under pins says nothing without them.
 */
static ttg_status match_files(const ttg_report *report, const json_t *verdict, ttg_error **error) {
    if (strlen(digest_in(verdict, TTG_CERTIFICATE_FILE)) != sizeof(ttg_digest) - 1)
        return malformed(error);
    for (ttg_role role = TTG_PROBLEM_FILE; role <= TTG_ORIGINAL_FILE; role++)
        if (strcmp(digest_in(verdict, role), report->sources[role].bytes.hex) != 0)
            return TTG_FAIL(error, TTG_BAD_INPUT,
                            "ttgap-check did not see the same %s as the report; give both the same "
                            "regular files, and do not change them meanwhile",
                            ttg_role_names[role]);
    return TTG_OK;
}

static ttg_status read_acceptance(json_t *verdict, ttg_checked *checked, ttg_error **error) {
    const char *proved;
    json_t *bounds;
    json_int_t inferences, cases;
    if (json_unpack(verdict, "{ss so sI sI}", "proved", &proved, "lower_bound_ns", &bounds,
                    "inferences", &inferences, "cases", &cases) != 0)
        return malformed(error);
    *checked = (ttg_checked){.proved = TTG_SCOPE_NONE, .inferences = inferences, .cases = cases};
    for (ttg_scope scope = 0; scope < TTG_SCOPES; scope++) {
        const json_t *bound = json_object_get(bounds, ttg_scope_name(scope));
        if (!json_is_integer(bound))
            return malformed(error);
        checked->lower_bound[scope] = json_integer_value(bound);
        if (strcmp(proved, ttg_scope_name(scope)) == 0)
            checked->proved = scope;
    }
    return TTG_OK;
}

static ttg_status read_verdict(ttg_report *report, json_t *verdict, ttg_error **error) {
    if (json_is_true(json_object_get(verdict, "accepted")))
        return read_acceptance(verdict, &report->checked, error);
    const char *reason = json_string_value(json_object_get(verdict, "reason"));
    if (!reason)
        return malformed(error);
    report->checked.rejection = ttg_arena_string(&report->arena, reason);
    return report->checked.rejection ? TTG_OK : ttg_out_of_memory(error);
}

ttg_status ttg_report_add_verdict(ttg_report *report, const char *name, const char *json,
                                  ttg_error **error) {
    ttg_report_input *source = &report->sources[TTG_CERTIFICATE_FILE];
    if (!report->problem || !report->schedule || source->name || report->examined)
        return TTG_FAIL(error, TTG_BAD_INPUT,
                        "add one verdict, after the problem and the schedule, and before asking "
                        "for the page");
    const char *shown = ttg_source_name(&report->arena, name);
    json_error_t outcome;
    json_t *verdict = json_loads(json, 0, &outcome);
    bool exhausted = !shown || (!verdict && json_error_code(&outcome) == json_error_out_of_memory);
    ttg_status status = exhausted ? ttg_out_of_memory(error) : match_files(report, verdict, error);
    if (status == TTG_OK)
        status = read_verdict(report, verdict, error);
    if (status == TTG_OK) {
        source->name = shown;
        memcpy(source->bytes.hex, digest_in(verdict, TTG_CERTIFICATE_FILE), sizeof source->bytes);
    }
    json_decref(verdict);
    return status;
}
