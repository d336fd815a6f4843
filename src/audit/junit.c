/* An audit as JUnit XML: wrong answers are failures, and crashes and hangs are errors. */
#include <libxml/chvalid.h>
#include <libxml/xmlstring.h>
#include <string.h>

#include "audit/trials.h"
#include "format/file.h"

/* For content or an attribute. What XML cannot hold, even escaped, becomes U+FFFD. */
static void print_escaped(FILE *stream, const char *text) {
    for (int left = (int)strlen(text), length; left > 0; text += length, left -= length) {
        length = left;
        int code = xmlGetUTF8Char((const unsigned char *)text, &length);
        if (code < 0)
            length = 1;
        if (code < 0 || !xmlIsCharQ(code))
            code = 0xfffd;
        if (code < ' ' || code > '~' || strchr("<>&\"'", code))
            fprintf(stream, "&#%d;", code);
        else
            fputc(code, stream);
    }
}

static void print_attribute(FILE *stream, const char *name, const char *value) {
    fprintf(stream, " %s=\"", name);
    print_escaped(stream, value);
    fputc('"', stream);
}

/* Of the trials blamed on the rules from `first` to `last`. */
static void print_counts(FILE *stream, const ttg_audit *audit, ttg_rule first, ttg_rule last) {
    int tests = 0, counts[TTG_SKIPPED_HANG + 1] = {0};
    for (int t = 0; t < audit->trials.count; t++) {
        const ttg_trial *trial = &audit->trials.items[t];
        if (trial->blamed >= first && trial->blamed <= last) {
            tests++;
            counts[trial->outcome]++;
        }
    }
    fprintf(stream, " tests=\"%d\" failures=\"%d\" errors=\"%d\" skipped=\"%d\">\n", tests,
            counts[TTG_FALSE_ACCEPT] + counts[TTG_FALSE_REJECT],
            counts[TTG_CRASH] + counts[TTG_HANG],
            counts[TTG_SKIPPED_PINS] + counts[TTG_SKIPPED_HANG]);
}

static void print_fault(FILE *stream, const ttg_trial *trial) {
    const char *element = trial->outcome >= TTG_CRASH ? "error" : "failure";
    fprintf(stream, "<%s", element);
    print_attribute(stream, "type", ttg_fault_name(trial->outcome));
    print_attribute(stream, "message", trial->description);
    fprintf(stream, ">%s\n", trial->ending);
    print_escaped(stream, trial->output);
    fprintf(stream, "</%s>", element);
}

static void print_trial(FILE *stream, const ttg_trial *trial, int number) {
    fprintf(stream, "    <testcase classname=\"%s\" name=\"%03d-%s\">",
            ttg_kind_rule_name(trial->blamed), number, trial->name);
    if (trial->outcome == TTG_SKIPPED_PINS)
        fputs("<skipped message=\"the command has no {original}\"/>", stream);
    else if (trial->outcome == TTG_SKIPPED_HANG)
        fputs("<skipped message=\"the validator hung before\"/>", stream);
    else if (trial->outcome != TTG_CORRECT)
        print_fault(stream, trial);
    fputs("</testcase>\n", stream);
}

static ttg_status print_junit(FILE *stream, const void *context, ttg_error **error) {
    (void)error;
    const ttg_audit *audit = context;
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites", stream);
    print_attribute(stream, "name", audit->command ? audit->command : "validator");
    print_counts(stream, audit, 0, TTG_UNCHANGED);
    for (ttg_rule rule = 0; rule <= TTG_UNCHANGED; rule++) {
        fprintf(stream, "  <testsuite name=\"%s\"", ttg_kind_rule_name(rule));
        print_counts(stream, audit, rule, rule);
        for (int t = 0; t < audit->trials.count; t++)
            if (audit->trials.items[t].blamed == rule)
                print_trial(stream, &audit->trials.items[t], t);
        fputs("  </testsuite>\n", stream);
    }
    fputs("</testsuites>\n", stream);
    return TTG_OK;
}

ttg_status ttg_audit_write_junit(const ttg_audit *audit, const char *path, ttg_error **error) {
    return ttg_file_print(path, print_junit, audit, error);
}
