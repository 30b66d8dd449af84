#include "proto/link.h"

const char *close_reason_text(CloseReason reason)
{
    static const char *const texts[] = {
        [CLOSE_LOST] = "the connection was lost",
        [CLOSE_LEFT] = "the other side left",
        [CLOSE_SHUTDOWN] = "the server is shutting down",
        [CLOSE_FULL] = "the server is full",
        [CLOSE_BANNED] = "you are banned from this server",
        [CLOSE_WRONG_PASSWORD] = "wrong password",
        [CLOSE_NAME_TAKEN] = "that name is taken by another player on this server",
        [CLOSE_BAD_NAME] = "that name is not allowed",
        [CLOSE_WRONG_VERSION] =
            "wrong version: this client and the server cannot talk to each other",
        [CLOSE_NOT_ALLOWED] = "you are not on this server's allowlist",
        [CLOSE_KICKED] = "you were kicked by an operator",
        [CLOSE_REPLACED] = "you joined again from somewhere else",
        [CLOSE_TOO_MANY] = "too many connections from your address",
        [CLOSE_TOO_FAST] = "too many attempts or messages; wait a little and try again",
        [CLOSE_TOO_SLOW] = "the connection is too slow",
        [CLOSE_BAD_MESSAGE] = "a message was damaged or not understood",
        [CLOSE_UNTRUSTED] = "the server's key is not the one that was expected",
        [CLOSE_NO_ANSWER] = "no answer: check the address and port, and that the server is running",
    };
    return (size_t)reason < COUNT_OF(texts) ? texts[reason]
                                            : "closed for a reason that this version does not know";
}
