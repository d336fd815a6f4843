/* The validator's view of its files. */
#ifndef TESTS_VALIDATORS_MODEL_H
#define TESTS_VALIDATORS_MODEL_H

#include <jansson.h>

#include "validator.h"

typedef long long ns;

typedef struct {
    json_t *problem, *schedule, *original;
    ns cycle;
    validator_fault fault;
} job;

#define EACH(item, owner, key)                                                                     \
    for (size_t item##_index = 0;                                                                  \
         ((item) = json_array_get(json_object_get(owner, key), item##_index)); item##_index++)

ns number(const json_t *owner, const char *key, ns otherwise);
const char *text(const json_t *owner, const char *key);
bool same(const char *a, const char *b);
/* The first item of a list that has this text under `key`; NULL if there is none. */
json_t *find(const json_t *owner, const char *list, const char *key, const char *value);

bool same_name(const job *in, const json_t *a, const json_t *b);
bool same_link(const json_t *a, const json_t *b);
json_t *find_link(const job *in, const json_t *hop);
json_t *find_message(const job *in, const json_t *entry);
bool is_switch(const job *in, const char *node);
bool is_destination(const json_t *message, const char *node);
ns switch_delay(const job *in, const char *node);
ns offset(const job *in, const json_t *hop);
ns duration(const job *in, const json_t *message, const json_t *hop);
ns arrival(const job *in, const json_t *message, const json_t *hop);

/* The hop into the node that this one leaves; NULL if there is none. */
json_t *parent(const job *in, const json_t *entry, const json_t *hop);

bool is_complete(const job *in);
bool has_good_route(const job *in, const json_t *message, const json_t *entry);
bool keeps_pins(const job *in);

#endif
