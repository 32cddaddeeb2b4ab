#include "policy/constraint_server.h"

#include "base/child.h"
#include "base/io.h"
#include "base/limits.h"
#include "policy/loader.h"

#include <fcntl.h>
#include <sys/socket.h>
#include <unistd.h>

enum { LONGEST_QUESTION = 1 << 16 };

/* A question goes as one packet, with a line for each field. No line is empty. */
enum { SOURCE, TARGET, CLASS, PERMISSIONS, CHANGED_TYPE, ATTRIBUTES, IS_NEW_TYPE, FIELD_COUNT };

typedef struct {
    uint32_t is_known, denied;
} Reply;

struct ConstraintServer {
    Arena *arena;
    int socket;
};

static Reply answer(struct policydb *database, const char *packet) {
    Arena arena = {0};
    Reply reply = {0};
    Strings fields = split(&arena, packet, '\n');
    if (fields.count == FIELD_COUNT) {
        AccessQuestion question = {fields.items[SOURCE],
                                   fields.items[TARGET],
                                   fields.items[CLASS],
                                   split(&arena, fields.items[PERMISSIONS], ' '),
                                   fields.items[CHANGED_TYPE],
                                   split(&arena, fields.items[ATTRIBUTES], ' '),
                                   equal(fields.items[IS_NEW_TYPE], "1")};
        reply.is_known = constraints_deny(&arena, database, &question, &reply.denied);
    }
    arena_free(&arena);
    return reply;
}

typedef struct {
    int ends[2];
    const Files *files;
    const Spans *omitted;
} Service;

static int serve(void *argument) {
    const Service *service = argument;
    int socket = service->ends[1];
    close(service->ends[0]);
    int nowhere = open("/dev/null", O_WRONLY);
    dup2(nowhere, STDOUT_FILENO);
    dup2(nowhere, STDERR_FILENO);
    Arena arena = {0};
    struct policydb *database = policy_open_in_child(&arena, service->files, service->omitted);
    if (!database || !constraints_start(database))
        return 1;
    char *packet = arena_alloc(&arena, LONGEST_QUESTION + 1);
    for (ssize_t length; (length = recv(socket, packet, LONGEST_QUESTION, 0)) > 0;) {
        packet[length] = '\0';
        Reply reply = answer(database, packet);
        send(socket, &reply, sizeof reply, MSG_NOSIGNAL);
    }
    return 0;
}

ConstraintServer *constraint_server_start(Arena *arena, const Files *files, const Spans *omitted) {
    ConstraintServer *server = NEW(arena, ConstraintServer);
    *server = (ConstraintServer){arena, -1};
    Service service = {.files = files, .omitted = omitted};
    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, service.ends) != 0)
        return server;
    child_start(arena, (ChildPlan){serve, &service, 2 * LIMIT_PROGRAM_SECONDS, false});
    close(service.ends[1]);
    server->socket = io_close_later(arena, service.ends[0]);
    return server;
}

bool constraint_server_ask(ConstraintServer *server, const AccessQuestion *question,
                           Strings *denied) {
    Arena *arena = server->arena;
    const char *packet =
        format(arena, "%s\n%s\n%s\n %s\n%s\n %s\n%d", question->source, question->target,
               question->class_name, join(arena, &question->permissions, " "),
               question->changed_type ? question->changed_type : "-",
               join(arena, &question->attributes, " "), question->is_new_type);
    Reply reply = {0};
    if (strlen(packet) > LONGEST_QUESTION ||
        send(server->socket, packet, strlen(packet), MSG_NOSIGNAL) < 0 ||
        recv(server->socket, &reply, sizeof reply, 0) != sizeof reply || !reply.is_known)
        return false;
    for (size_t i = 0; i < question->permissions.count; i++)
        if (reply.denied >> i & 1)
            PUSH(arena, *denied, question->permissions.items[i]);
    return true;
}
