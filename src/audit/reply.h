/* What a validator makes of one case. */
#ifndef TTG_AUDIT_REPLY_H
#define TTG_AUDIT_REPLY_H

typedef struct {
    enum { TTG_ACCEPTS, TTG_REJECTS, TTG_CRASHES, TTG_HANGS } answer;
    int exit_code;     /* -1 where it gave none */
    char ending[64];   /* in words: "exit 1", "signal 11, Segmentation fault" */
    char output[1024]; /* the end of what it printed: any bytes but NUL */
    double seconds;
} ttg_reply;

static inline void ttg_reply_set_code(ttg_reply *reply, int code) {
    reply->exit_code = code;
    reply->answer = code == 0 ? TTG_ACCEPTS : code == 1 ? TTG_REJECTS : TTG_CRASHES;
}

#endif
