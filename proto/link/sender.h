// A thread that puts a host's datagrams on the wire. With hundreds of links the system's share of
// sending is a third of the host's work, and none of it needs the host.
//
// One thread owns a sender and makes every call. Its creator destroys it, before the socket.
#pragma once

#include <netinet/in.h>
#include <sys/uio.h>

typedef struct Sender Sender;

typedef struct {
    struct sockaddr_in to;
    struct in_addr from; // INADDR_ANY leaves it to the system
} Route;

// NULL if there is no thread to be had.
Sender *sender_create(int socket);
// Sends what is left first. Accepts NULL.
void sender_destroy(Sender *sender);

// Copies a datagram, and returns its size. It is lost if the thread is megabytes behind.
size_t sender_add(Sender *sender, Route route, const struct iovec *parts, size_t count);
// Hands all that was added to the thread.
void sender_flush(Sender *sender);

// Sends one datagram on this thread instead. Returns its size, or zero if it is lost.
size_t send_datagram(int socket, Route route, const struct iovec *parts, size_t count);
