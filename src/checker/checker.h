/* The certificate checker. It confirms, from the problem file alone, that a schedule is valid and
 * that no shorter one exists. docs/certificate.md is its specification, and certificate.c the place
 * to start reading. As there, m and n are messages, and j, k and l links; p is the problem. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define CHK_MAX_FILE_BYTES ((size_t)128 << 20)
#define CHK_MAX_CERTIFICATE_BYTES ((size_t)256 << 20)

/* The program's exit codes, and the scopes from the widest to the narrowest. */
typedef enum { CHK_ACCEPTED, CHK_REJECTED, CHK_BAD_INPUT, CHK_LIMIT, CHK_FAILURE } chk_status;
typedef enum { CHK_GLOBAL, CHK_FIXED_ROUTES, CHK_FIXED_CYCLES, CHK_NO_SCOPE } chk_scope;
extern const char *const chk_scope_names[];

typedef struct {
    const char *name;
    const void *bytes;
    size_t size;
} chk_file;

typedef struct {
    char reason[1024]; /* why not; the other fields count only if the certificate is accepted */
    bool feasible;
    chk_scope proved;
    int64_t cycle_ns, makespan_ns, lower_bound_ns[CHK_NO_SCOPE], inferences, cases, dropped_pins;
    char problem_sha256[65], original_sha256[65], schedule_sha256[65];
} chk_verdict;

/* `original` may be NULL. Nothing stays allocated. */
chk_status chk_check(const chk_file *problem, const chk_file *original, const chk_file *certificate,
                     chk_verdict *verdict);
