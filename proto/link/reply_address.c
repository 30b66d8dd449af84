#include "proto/link/reply_address.h"

#include "common/memory.h"

#include <errno.h>
#include <pthread.h>
#include <string.h>

struct ReplyAddresses {
    ENetHost *host;
    struct in_addr latest;  // to which the latest datagram came
    struct in_addr *called; // by each of the host's peers
    ReplyAddresses *next;
};

typedef union {
    struct cmsghdr header;
    char bytes[CMSG_SPACE(sizeof(struct in_pktinfo))];
} Control;

// ENet hands its socket functions a descriptor and no context, so they look it up here.
static pthread_mutex_t registry_lock = PTHREAD_MUTEX_INITIALIZER;
static ReplyAddresses *registry;

static ReplyAddresses *find(ENetSocket socket)
{
    pthread_mutex_lock(&registry_lock);
    ReplyAddresses *replies = registry;
    while (replies && replies->host->socket != socket)
        replies = replies->next;
    pthread_mutex_unlock(&registry_lock);
    return replies;
}

ReplyAddresses *reply_addresses_create(ENetHost *host)
{
    if (host->address.host != ENET_HOST_ANY)
        return NULL;
    setsockopt(host->socket, IPPROTO_IP, IP_PKTINFO, &(int){1}, sizeof(int));
    ReplyAddresses *replies = NEW(ReplyAddresses);
    replies->host = host;
    replies->called = NEW_ARRAY(struct in_addr, host->peerCount);
    pthread_mutex_lock(&registry_lock);
    replies->next = registry;
    registry = replies;
    pthread_mutex_unlock(&registry_lock);
    return replies;
}

void reply_addresses_destroy(ReplyAddresses *replies)
{
    if (!replies)
        return;
    pthread_mutex_lock(&registry_lock);
    ReplyAddresses **place = &registry;
    while (*place != replies)
        place = &(*place)->next;
    *place = replies->next;
    pthread_mutex_unlock(&registry_lock);
    free(replies->called);
    free(replies);
}

void reply_addresses_note_call(ReplyAddresses *replies, const ENetPeer *peer)
{
    if (replies)
        replies->called[peer - replies->host->peers] = replies->latest;
}

// ENet names the destination by a pointer into its peer.
static struct in_addr source_for(const ReplyAddresses *replies, const ENetAddress *destination)
{
    const ENetHost *host = replies->host;
    size_t peer = ((uintptr_t)destination - (uintptr_t)host->peers) / sizeof *host->peers;
    return peer < host->peerCount ? replies->called[peer] : (struct in_addr){INADDR_ANY};
}

// On Unix, ENet lays its buffers out as iovecs.
static struct msghdr message_of(struct sockaddr_in *remote, const ENetBuffer *buffers, size_t count)
{
    return (struct msghdr){.msg_name = remote,
                           .msg_namelen = sizeof *remote,
                           .msg_iov = (struct iovec *)buffers,
                           .msg_iovlen = count};
}

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): ENet's header names none

// What cannot be sent counts as lost. A failure would keep ENet from serving the peers after this
// one for as long as its route is down.
int enet_socket_send(ENetSocket socket, const ENetAddress *address, const ENetBuffer *buffers,
                     size_t count)
{
    struct sockaddr_in remote = {
        .sin_family = AF_INET, .sin_port = htons(address->port), .sin_addr = {address->host}};
    struct msghdr message = message_of(&remote, buffers, count);
    Control control = {.bytes = {0}};
    const ReplyAddresses *replies = find(socket);
    if (replies) {
        struct in_pktinfo info = {.ipi_spec_dst = source_for(replies, address)};
        control.header.cmsg_len = CMSG_LEN(sizeof info);
        control.header.cmsg_level = IPPROTO_IP;
        control.header.cmsg_type = IP_PKTINFO;
        memcpy(control.bytes + CMSG_LEN(0), &info, sizeof info);
        message.msg_control = &control;
        message.msg_controllen = sizeof control;
    }
    ssize_t size = sendmsg(socket, &message, MSG_NOSIGNAL);
    return (int)MAX(size, 0);
}

int enet_socket_receive(ENetSocket socket, ENetAddress *address, ENetBuffer *buffers, size_t count)
{
    struct sockaddr_in remote = {0};
    struct msghdr message = message_of(&remote, buffers, count);
    Control control;
    message.msg_control = &control;
    message.msg_controllen = sizeof control;
    ssize_t size = recvmsg(socket, &message, 0);
    if (size < 0)
        return errno == EAGAIN ? 0 : -1;
    if (message.msg_flags & MSG_TRUNC)
        return -1;
    *address = (ENetAddress){remote.sin_addr.s_addr, ntohs(remote.sin_port)};

    // IP_PKTINFO is all that any of our sockets asks for.
    ReplyAddresses *replies = CMSG_FIRSTHDR(&message) ? find(socket) : NULL;
    if (replies) {
        struct in_pktinfo info;
        memcpy(&info, control.bytes + CMSG_LEN(0), sizeof info);
        replies->latest = info.ipi_spec_dst;
    }
    return (int)size;
}

// NOLINTEND(readability-inconsistent-declaration-parameter-name)
