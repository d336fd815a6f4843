/* The validator's view of its files. */
#ifndef TESTS_VALIDATORS_MODEL_H
#define TESTS_VALIDATORS_MODEL_H

#include <jansson.h>

#include "validator.h"

typedef long long ns;

typedef struct {
    json_t *problem, *schedule, *original;
    json_t *copies; /* under "messages", an entry for each copy of each of the schedule's */
    ns cycle;
    validator_fault fault;
} job;

#define EACH(item, owner, key)                                                                     \
    for (size_t item##_index = 0;                                                                  \
         ((item) = json_array_get(json_object_get(owner, key), item##_index)); item##_index++)

ns number(const json_t *owner, const char *key, ns otherwise);
size_t length(const json_t *owner, const char *list);
const char *text(const json_t *owner, const char *key);
bool same(const char *a, const char *b);
/* The first item of a list that has this text under `key`; NULL if there is none. */
json_t *find(const json_t *owner, const char *list, const char *key, const char *value);

bool same_name(const job *in, const json_t *a, const json_t *b);
bool same_link(const json_t *a, const json_t *b);
json_t *find_link(const job *in, const json_t *hop);
json_t *find_message(const job *in, const json_t *entry);
bool is_switch(const job *in, const char *node);
/* Whether the node has this key, as true. */
bool node_is(const job *in, const char *node, const char *key);
bool is_destination(const json_t *message, const char *node);
ns switch_delay(const job *in, const char *node);
ns offset(const job *in, const json_t *hop);
ns duration(const job *in, const json_t *message, const json_t *hop);
ns arrival(const job *in, const json_t *message, const json_t *hop);
/* When the frame is ready in the switch that the hop enters. */
ns ready(const job *in, const json_t *message, const json_t *hop);

/* The hop into the node that this one leaves; NULL if there is none. */
json_t *parent(const job *in, const json_t *entry, const json_t *hop);

ns copy_count(const json_t *message);
/* The entry of `file` with the hops of one copy alone, for the caller to release. */
json_t *copy_of(const job *in, const json_t *file, const json_t *entry, ns copy);
bool has_good_copies(const job *in, const json_t *message, const json_t *entry);

bool is_complete(const job *in);
/* Of one copy. */
bool is_tree(const job *in, const json_t *message, const json_t *entry);
bool keeps_given_route(const job *in, const json_t *message, const json_t *entry);
bool keeps_pins(const job *in);

#endif
