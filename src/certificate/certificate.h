/* Writes the certificates of docs/certificate.md. */
#ifndef TTG_CERTIFICATE_CERTIFICATE_H
#define TTG_CERTIFICATE_CERTIFICATE_H

#include "lcg/proof.h"

typedef struct {
    const char *key, *text;
} ttg_producer_field;

typedef struct {
    const ttg_instance *instance;
    /* NULL for an infeasible problem, whose global proof must then show that. Its own bounds are
     * replaced by those of the proofs. */
    const ttg_schedule *schedule;
    const ttg_proof *proofs[TTG_SCOPES]; /* by scope, of this schedule; each may be NULL */
    /* The instance's message for each number that the proofs use; NULL where they are the same. */
    const int *order;
    const ttg_producer_field *producer;
    int producer_count;
} ttg_evidence;

/* The best bound that the proofs of this scope and the wider ones give; 0 without any. */
ttg_time ttg_certified_bound(const ttg_evidence *evidence, ttg_scope scope);

/* free() the bytes. TTG_UNKNOWN where there is neither a schedule nor a proof that none exists. */
ttg_status ttg_certificate_encode(const ttg_evidence *evidence, char **bytes, size_t *size,
                                  ttg_error **error);
ttg_status ttg_certificate_write(const ttg_evidence *evidence, const char *path, ttg_error **error);

#endif
