/* Second opinions, which see only the files: the readers, the checker and the naive validator. */
#ifndef FUZZ_JUDGES_H
#define FUZZ_JUDGES_H

#include "certificate/certificate.h"
#include "checker/checker.h"
#include "support/harness.h"

/* Each ends with fuzz_file_free. A NULL schedule gives a file without bytes. */
chk_file fuzz_problem_file(const ttg_problem *problem, ttg_format format);
chk_file fuzz_schedule_file(const ttg_schedule *schedule, ttg_format format);
chk_file fuzz_certificate_file(const ttg_evidence *evidence);
void fuzz_file_free(chk_file file);

/* What is written in either format is read back as the same. The schedule may be NULL. */
void fuzz_round_trip_problem(const ttg_problem *problem);
void fuzz_round_trip_schedule(const ttg_schedule *schedule);

/* In both, `original` may be NULL. */
bool fuzz_is_naively_valid(const ttg_problem *problem, const ttg_schedule *schedule,
                           const ttg_schedule *original);
chk_status fuzz_check(const ttg_problem *problem, const ttg_schedule *original,
                      chk_file certificate, chk_verdict *verdict);

/* The checker's verdict on the certificate of this evidence. */
chk_status fuzz_check_evidence(const ttg_evidence *evidence, chk_verdict *verdict);
/* The checker accepts the evidence, with the bounds that it claims. */
void fuzz_require_certified(const ttg_evidence *evidence);
/* The same for one proof. `plan` is valid and in its scope; NULL where the proof leaves none. */
void fuzz_require_proved(const ttg_instance *instance, const ttg_plan *plan,
                         const ttg_proof *proof);

#endif
