#include "proto/link/socket.h"

#include "common/memory.h"

#include <errno.h>
#include <string.h>

enum {
    MANY_PEERS = 128,
    FIRST_SHOWN = 2, // peers; a client has one
};

// ENet hands its socket functions a descriptor and no context. This is the socket for which the
// thread has called ENet, or NULL in a program that also uses ENet by itself.
static _Thread_local Socket *in_use;

void socket_start(Socket *socket, ENetHost *enet, bool listening)
{
    *socket = (Socket){.enet = enet, .peers = enet->peers, .peer_count = enet->peerCount};
    enet->peerCount = MIN(enet->peerCount, FIRST_SHOWN);
    if (!listening || enet->address.host != ENET_HOST_ANY)
        return;
    setsockopt(enet->socket, IPPROTO_IP, IP_PKTINFO, &(int){1}, sizeof(int));
    socket->called = NEW_ARRAY(struct in_addr, socket->peer_count);
}

void socket_finish(Socket *socket)
{
    sender_destroy(socket->sender);
    free(socket->called);
    socket->enet->peerCount = socket->peer_count;
}

static void begin_use(Socket *socket)
{
    in_use = socket;
    if (!socket->sender && socket->enet->connectedPeers >= MANY_PEERS)
        socket->sender = sender_create(socket->enet->socket);
}

static void end_use(Socket *socket)
{
    in_use = NULL;
    if (socket->sender)
        sender_flush(socket->sender);
}

int socket_read(Socket *socket, ENetEvent *event)
{
    begin_use(socket);
    int status = enet_host_service(socket->enet, event, 0);
    end_use(socket);
    socket->drained |= status == 0;
    return status > 0 ? status : enet_host_check_events(socket->enet, event);
}

void socket_flush(Socket *socket)
{
    begin_use(socket);
    enet_host_flush(socket->enet);
    end_use(socket);
}

// ENet goes through all its peers once for each datagram of the one that has most to send. So it is
// shown only this one.
void socket_flush_peer(Socket *socket, ENetPeer *peer)
{
    ENetHost *enet = socket->enet;
    size_t shown = enet->peerCount;
    in_use = socket;
    enet->peers = peer;
    enet->peerCount = 1;
    enet_host_flush(enet);
    enet->peers = socket->peers;
    enet->peerCount = shown;
    in_use = NULL;
}

void socket_disconnect(Socket *socket, ENetPeer *peer, enet_uint32 data)
{
    begin_use(socket);
    enet_peer_disconnect_now(peer, data);
    end_use(socket);
}

ENetPeer *socket_show_another_peer(void)
{
    if (!in_use || in_use->enet->peerCount == in_use->peer_count)
        return NULL;
    return &in_use->peers[in_use->enet->peerCount++];
}

void socket_note_call(const ENetPeer *peer)
{
    if (in_use && in_use->called)
        in_use->called[peer - in_use->peers] = in_use->latest;
}

// ENet names the destination by a pointer into its peer.
static struct in_addr source_for(const ENetAddress *destination)
{
    if (!in_use || !in_use->called)
        return (struct in_addr){INADDR_ANY};
    size_t peer = ((uintptr_t)destination - (uintptr_t)in_use->peers) / sizeof(ENetPeer);
    return peer < in_use->peer_count ? in_use->called[peer] : (struct in_addr){INADDR_ANY};
}

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): ENet's header names none

// What cannot be sent counts as lost. A failure would keep ENet from serving the peers after this
// one for as long as its route is down. On Unix, ENet lays its buffers out as iovecs.
int enet_socket_send(ENetSocket socket, const ENetAddress *address, const ENetBuffer *buffers,
                     size_t count)
{
    Route route = {.to = {.sin_family = AF_INET,
                          .sin_port = htons(address->port),
                          .sin_addr = {address->host}},
                   .from = source_for(address)};
    const struct iovec *parts = (const struct iovec *)buffers;
    if (in_use && in_use->sender && in_use->enet->connectedPeers >= MANY_PEERS / 2)
        return (int)sender_add(in_use->sender, route, parts, count);
    return (int)send_datagram(socket, route, parts, count);
}

int enet_socket_receive(ENetSocket socket, ENetAddress *address, ENetBuffer *buffers, size_t count)
{
    struct sockaddr_in remote = {0};
    _Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof(struct in_pktinfo))];
    struct msghdr message = {.msg_name = &remote,
                             .msg_namelen = sizeof remote,
                             .msg_iov = (struct iovec *)buffers,
                             .msg_iovlen = count,
                             .msg_control = control,
                             .msg_controllen = sizeof control};
    ssize_t size = recvmsg(socket, &message, 0);
    if (size < 0 && errno == EAGAIN) {
        if (!in_use)
            return 0;
        in_use->drained = true;
        return -1; // which is what makes ENet return before it acknowledges
    }
    if (size < 0 || message.msg_flags & MSG_TRUNC)
        return -1;
    *address = (ENetAddress){remote.sin_addr.s_addr, ntohs(remote.sin_port)};

    // IP_PKTINFO is all that any of our sockets asks for.
    if (in_use && CMSG_FIRSTHDR(&message)) {
        struct in_pktinfo info;
        memcpy(&info, control + CMSG_LEN(0), sizeof info);
        in_use->latest = info.ipi_spec_dst;
    }
    return (int)size;
}

// NOLINTEND(readability-inconsistent-declaration-parameter-name)
