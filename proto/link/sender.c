#include "proto/link/sender.h"

#include "common/bytes.h"
#include "common/right_of_way.h"

#include <pthread.h>
#include <sched.h>
#include <string.h>
#include <sys/socket.h>

enum {
    MAX_WAITING = 8 * MIB,
    DATAGRAMS_PER_CALL = 64,
};

// In a batch, each is followed by its bytes.
typedef struct {
    Route route;
    size_t size;
} Envelope;

struct Sender {
    int socket;
    Buffer gathered; // the owner's
    pthread_t thread;

    pthread_mutex_t lock; // guards what follows
    pthread_cond_t handed_over;
    Buffer waiting;
    bool stopping;
};

// What a message's header points to.
typedef struct {
    struct sockaddr_in to;
    _Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof(struct in_pktinfo))];
} Addressing;

static struct msghdr address(Route route, Addressing *addressing, const struct iovec *parts,
                             size_t count)
{
    *addressing = (Addressing){.to = route.to};
    struct msghdr message = {.msg_name = &addressing->to,
                             .msg_namelen = sizeof addressing->to,
                             .msg_iov = (struct iovec *)parts,
                             .msg_iovlen = count};
    if (route.from.s_addr == INADDR_ANY)
        return message;
    struct in_pktinfo info = {.ipi_spec_dst = route.from};
    struct cmsghdr header = {
        .cmsg_len = CMSG_LEN(sizeof info), .cmsg_level = IPPROTO_IP, .cmsg_type = IP_PKTINFO};
    memcpy(addressing->control, &header, sizeof header);
    memcpy(addressing->control + CMSG_LEN(0), &info, sizeof info);
    message.msg_control = addressing->control;
    message.msg_controllen = sizeof addressing->control;
    return message;
}

size_t send_datagram(int socket, Route route, const struct iovec *parts, size_t count)
{
    Addressing addressing;
    struct msghdr message = address(route, &addressing, parts, count);
    ssize_t size = sendmsg(socket, &message, MSG_NOSIGNAL);
    return (size_t)MAX(size, 0);
}

static void send_batch(int socket, const Buffer *batch)
{
    for (size_t at = 0; at < batch->count;) {
        struct mmsghdr messages[DATAGRAMS_PER_CALL];
        Addressing addressings[DATAGRAMS_PER_CALL];
        struct iovec bodies[DATAGRAMS_PER_CALL];
        int count = 0;
        for (; count < DATAGRAMS_PER_CALL && at < batch->count; count++) {
            Envelope envelope;
            memcpy(&envelope, batch->items + at, sizeof envelope);
            bodies[count] = (struct iovec){batch->items + at + sizeof envelope, envelope.size};
            messages[count] = (struct mmsghdr){
                .msg_hdr = address(envelope.route, &addressings[count], &bodies[count], 1)};
            at += sizeof envelope + envelope.size;
        }
        // One that fails is passed over.
        for (int done = 0; done < count;) {
            int sent = sendmmsg(socket, messages + done, (unsigned)(count - done), MSG_NOSIGNAL);
            done += MAX(sent, 1);
        }
    }
}

static void *send_until_stopped(void *argument)
{
    Sender *sender = argument;
    // Waking it must not take the core from its owner.
    pthread_setschedparam(pthread_self(), SCHED_BATCH, &(struct sched_param){0});
    Buffer batch = {0};
    pthread_mutex_lock(&sender->lock);
    while (sender->waiting.count > 0 || !sender->stopping) {
        if (sender->waiting.count == 0) {
            pthread_cond_wait(&sender->handed_over, &sender->lock);
            continue;
        }
        Buffer taken = sender->waiting;
        sender->waiting = batch;
        pthread_mutex_unlock(&sender->lock);
        right_of_way_yield();
        send_batch(sender->socket, &taken);
        batch = taken;
        batch.count = 0;
        pthread_mutex_lock(&sender->lock);
    }
    pthread_mutex_unlock(&sender->lock);
    ARRAY_FREE(&batch);
    return NULL;
}

static void free_sender(Sender *sender)
{
    pthread_cond_destroy(&sender->handed_over);
    pthread_mutex_destroy(&sender->lock);
    ARRAY_FREE(&sender->gathered);
    ARRAY_FREE(&sender->waiting);
    free(sender);
}

Sender *sender_create(int socket)
{
    Sender *sender = NEW(Sender);
    sender->socket = socket;
    pthread_mutex_init(&sender->lock, NULL);
    pthread_cond_init(&sender->handed_over, NULL);
    if (pthread_create(&sender->thread, NULL, send_until_stopped, sender) == 0)
        return sender;
    free_sender(sender);
    return NULL;
}

void sender_destroy(Sender *sender)
{
    if (!sender)
        return;
    sender_flush(sender);
    pthread_mutex_lock(&sender->lock);
    sender->stopping = true;
    pthread_cond_signal(&sender->handed_over);
    pthread_mutex_unlock(&sender->lock);
    pthread_join(sender->thread, NULL);
    free_sender(sender);
}

size_t sender_add(Sender *sender, Route route, const struct iovec *parts, size_t count)
{
    Envelope envelope = {.route = route};
    for (size_t i = 0; i < count; i++)
        envelope.size += parts[i].iov_len;
    buffer_append(&sender->gathered, &envelope, sizeof envelope);
    for (size_t i = 0; i < count; i++)
        buffer_append(&sender->gathered, parts[i].iov_base, parts[i].iov_len);
    return envelope.size;
}

void sender_flush(Sender *sender)
{
    if (sender->gathered.count == 0)
        return;
    pthread_mutex_lock(&sender->lock);
    if (sender->waiting.count == 0) {
        Buffer spare = sender->waiting;
        sender->waiting = sender->gathered;
        sender->gathered = spare;
    } else if (sender->waiting.count < MAX_WAITING) {
        buffer_append(&sender->waiting, sender->gathered.items, sender->gathered.count);
    }
    pthread_mutex_unlock(&sender->lock);
    pthread_cond_signal(&sender->handed_over);
    sender->gathered.count = 0;
}
