/* The classroom's web server: where it listens, whom it answers, and the built-in pages.
 *
 * The pages poll, and the server keeps all the state, so a lost connection loses nothing. */
#include <glib-unix.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <string.h>

#include "base/sockets.h"
#include "tools/classroom/command.h"
#include "tools/classroom/requests.h"
#include "tools/classroom/secret.h"
#include "tools/cli/builtin.h"
#include "tools/trainer/drill.h"

enum { LONGEST_BODY = 1024 };
#define API "/api/"
#define BEARER "Bearer "
#define BROWSER_COOKIE "e911sim-browser"
#define PLAIN_TEXT "text/plain; charset=utf-8"

typedef struct {
    Classroom *classroom;
    char *public_url; /* with no slash at its end; or NULL */
} Server;

static const char *header_of(SoupServerMessage *message, const char *name)
{
    return soup_message_headers_get_one(soup_server_message_get_request_headers(message), name);
}

static void respond(SoupServerMessage *message, SoupStatus status, const char *type,
                    const char *text)
{
    SoupMessageHeaders *headers = soup_server_message_get_response_headers(message);
    soup_message_headers_replace(headers, "Content-Security-Policy",
                                 "default-src 'self'; img-src data:; base-uri 'none'; "
                                 "form-action 'none'; frame-ancestors 'none'");
    soup_message_headers_replace(headers, "X-Content-Type-Options", "nosniff");
    soup_message_headers_replace(headers, "Referrer-Policy", "same-origin");
    soup_message_headers_replace(headers, "Cache-Control", "no-store");
    soup_server_message_set_status(message, status, NULL);
    soup_server_message_set_response(message, type, SOUP_MEMORY_COPY, text, strlen(text));
}

/* Another site can point a name of its own at this server, but it cannot own an address. */
static bool host_is_ours(const Server *server, const char *host)
{
    if (!host)
        return false;
    if (server->public_url && strcmp(strstr(server->public_url, "//") + 2, host) == 0)
        return true;
    g_autoptr(GSocketConnectable) address = g_network_address_parse(host, 0, NULL);
    if (!address)
        return false;
    const char *name = g_network_address_get_hostname(G_NETWORK_ADDRESS(address));
    return g_hostname_is_ip_address(name) || strcmp(name, "localhost") == 0;
}

static bool comes_from_our_page(const Server *server, SoupServerMessage *message)
{
    const char *host = header_of(message, "Host");
    const char *origin = header_of(message, "Origin");
    if (!host_is_ours(server, host))
        return false;
    g_autofree char *own = g_strconcat("http://", host, NULL);
    return !origin || strcmp(origin, own) == 0 || g_strcmp0(origin, server->public_url) == 0;
}

/* This runs before the body is read, so that one which is refused takes no memory. */
static void on_headers(SoupServer *soup, SoupServerMessage *message, const char *path,
                       GHashTable *query, gpointer server)
{
    (void)soup;
    (void)path;
    (void)query;
    SoupMessageHeaders *headers = soup_server_message_get_request_headers(message);
    if (!comes_from_our_page(server, message)) {
        respond(message, SOUP_STATUS_FORBIDDEN, PLAIN_TEXT,
                "The Host or Origin is not this classroom's. See --public-url.");
    } else if (header_of(message, "Transfer-Encoding") ||
               soup_message_headers_get_content_length(headers) > LONGEST_BODY) {
        respond(message, SOUP_STATUS_REQUEST_ENTITY_TOO_LARGE, PLAIN_TEXT,
                "A line may have at most 1,024 bytes, and must state its length.");
    } else {
        return;
    }
    soup_message_body_set_accumulate(soup_server_message_get_request_body(message), FALSE);
}

/* Gives NULL if the browser has sent no cookie of ours. */
static char *browser_of(SoupServerMessage *message)
{
    const char *header = header_of(message, "Cookie");
    if (!header)
        return NULL;
    GHashTable *cookies = soup_header_parse_semi_param_list(header);
    char *browser = g_strdup(g_hash_table_lookup(cookies, BROWSER_COOKIE));
    soup_header_free_param_list(cookies);
    return browser;
}

/* The cookie allows nothing. It only shows the instructor who has joined from the same browser. */
static void mark_browser(SoupServerMessage *message)
{
    g_autofree char *known = browser_of(message);
    if (known)
        return;
    g_autofree char *browser = secret_new();
    g_autofree char *cookie =
        g_strdup_printf(BROWSER_COOKIE "=%s; HttpOnly; SameSite=Lax", browser);
    soup_message_headers_replace(soup_server_message_get_response_headers(message), "Set-Cookie",
                                 cookie);
}

/* A proxy on this machine adds the browser's address to the end of X-Forwarded-For. From anywhere
 * else, that header could be made up. */
static char *address_of(const Server *server, SoupServerMessage *message)
{
    GInetAddress *peer = g_inet_socket_address_get_address(
        G_INET_SOCKET_ADDRESS(soup_server_message_get_remote_address(message)));
    const char *forwarded = soup_message_headers_get_list(
        soup_server_message_get_request_headers(message), "X-Forwarded-For");
    if (forwarded && server->public_url && g_inet_address_get_is_loopback(peer)) {
        const char *comma = strrchr(forwarded, ',');
        g_autofree char *last = g_strstrip(g_strdup(comma ? comma + 1 : forwarded));
        g_autoptr(GInetAddress) browser = g_inet_address_new_from_string(last);
        if (browser)
            return g_inet_address_to_string(browser);
    }
    return g_inet_address_to_string(peer);
}

static void serve_request(const Server *server, SoupServerMessage *message, const char *action,
                          GHashTable *query)
{
    const SoupMessageBody *body = soup_server_message_get_request_body(message);
    /* This replaces a NUL too, which would cut the line short. */
    g_autofree char *text = g_utf8_make_valid(body->data ? body->data : "", body->length);
    g_autofree char *address = address_of(server, message);
    g_autofree char *browser = browser_of(message);
    PageRequest request = {.classroom = server->classroom,
                           .visitor = {.address = address, .browser = browser},
                           .action = action,
                           .query = query,
                           .body = text};
    const char *authorization = header_of(message, "Authorization");
    if (authorization && g_str_has_prefix(authorization, BEARER))
        request.secret = authorization + strlen(BEARER);
    g_autoptr(GString) reply = g_string_new(NULL);
    const SoupStatus status = requests_answer(&request, reply);
    respond(message, status, PLAIN_TEXT, reply->str);
}

/* A built-in file of data/classroom, or NULL. */
static const BuiltinFile *page_file(const char *name)
{
    g_autofree char *path = g_strconcat("classroom/", name, NULL);
    return builtin_find(path);
}

/* The pages share some parts. Each is a file, which takes the place of a comment that names it. */
static void serve_html(SoupServerMessage *message, const char *name)
{
    static const char *const parts[] = {"head.html", "notices.html", "network.html"};
    g_autoptr(GString) page = g_string_new(page_file(name)->text);
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++) {
        g_autofree char *comment = g_strdup_printf("<!-- %s -->\n", parts[i]);
        g_string_replace(page, comment, page_file(parts[i])->text, 1);
    }
    respond(message, SOUP_STATUS_OK, "text/html; charset=utf-8", page->str);
}

static void serve_page(const Server *server, SoupServerMessage *message, GHashTable *query)
{
    const char *key = query ? g_hash_table_lookup(query, "key") : NULL;
    if (secret_matches(server->classroom->instructor_secret, key)) {
        serve_html(message, "instructor.html");
    } else if (secret_matches(server->classroom->joining_secret, key)) {
        mark_browser(message);
        serve_html(message, "student.html");
    } else {
        serve_html(message, "wrong-link.html");
        soup_server_message_set_status(message, SOUP_STATUS_FORBIDDEN, NULL);
    }
}

static void on_request(SoupServer *soup, SoupServerMessage *message, const char *path,
                       GHashTable *query, gpointer server)
{
    (void)soup;
    const BuiltinFile *file = *path == '/' ? page_file(path + 1) : NULL;
    if (g_str_has_prefix(path, API))
        serve_request(server, message, path + strlen(API), query);
    else if (strcmp(path, "/") == 0)
        serve_page(server, message, query);
    else if (file && g_str_has_suffix(path, ".js"))
        respond(message, SOUP_STATUS_OK, "text/javascript; charset=utf-8", file->text);
    else if (file && g_str_has_suffix(path, ".css"))
        respond(message, SOUP_STATUS_OK, "text/css; charset=utf-8", file->text);
    else
        respond(message, SOUP_STATUS_NOT_FOUND, PLAIN_TEXT, "There is no such page.");
}

static bool add_lessons(Classroom *classroom, const Invocation *invocation)
{
    const char *scenario = command_arguments(invocation)[0];
    g_auto(GStrv) builtin = drill_builtin_names();
    Words drills = option_values(invocation, "drill");
    if (!drills && !scenario)
        drills = (Words)builtin;
    g_autoptr(Problems) problems = problems_new();
    bool loaded = !scenario || classroom_add_lesson(classroom, scenario, false, problems);
    for (size_t i = 0; loaded && drills && drills[i]; i++)
        loaded = classroom_add_lesson(classroom, drills[i], true, problems);
    problems_print(problems, stderr);
    return loaded;
}

static char *url_of(GSocket *socket)
{
    g_autoptr(GSocketAddress) bound = g_socket_get_local_address(socket, NULL);
    g_autofree char *name = g_socket_connectable_to_string(G_SOCKET_CONNECTABLE(bound));
    return g_strconcat("http://", name, NULL);
}

/* The listener of libsoup 3.2 leaks each socket that it accepts, so this one is used instead. */
static gboolean on_connection(GSocket *listening, GIOCondition condition, gpointer soup)
{
    (void)condition;
    g_autoptr(GSocket) socket = g_socket_accept(listening, NULL, NULL);
    if (!socket)
        return G_SOURCE_CONTINUE;
    /* A reply's headers and body are written apart, and the body must not wait for an ACK. */
    g_socket_set_option(socket, IPPROTO_TCP, TCP_NODELAY, 1, NULL);
    g_autoptr(GSocketAddress) local = g_socket_get_local_address(socket, NULL);
    g_autoptr(GSocketAddress) remote = g_socket_get_remote_address(socket, NULL);
    g_autoptr(GSocketConnection) stream = g_socket_connection_factory_create_connection(socket);
    if (local && remote)
        soup_server_accept_iostream(soup, G_IO_STREAM(stream), local, remote, NULL);
    return G_SOURCE_CONTINUE;
}

static gboolean on_signal(gpointer loop)
{
    g_main_loop_quit(loop);
    return G_SOURCE_CONTINUE;
}

static ExitStatus run_server(Server *server, const char *address)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GSocket) socket = socket_bind(address ? address : "0", &error);
    if (!socket)
        return command_report_error(error);
    g_socket_set_blocking(socket, FALSE);
    g_autoptr(SoupServer) soup = soup_server_new(NULL, NULL);
    GSource *acceptor = socket_watch(socket, G_IO_IN, on_connection, soup);
    soup_server_add_early_handler(soup, NULL, on_headers, server, NULL);
    soup_server_add_handler(soup, NULL, on_request, server, NULL);
    g_autoptr(GMainLoop) loop = g_main_loop_new(NULL, FALSE);
    const guint interrupt = g_unix_signal_add(SIGINT, on_signal, loop);
    const guint terminate = g_unix_signal_add(SIGTERM, on_signal, loop);

    Classroom *classroom = server->classroom;
    g_autofree char *url = server->public_url ? g_strdup(server->public_url) : url_of(socket);
    classroom->students_url = g_strdup_printf("%s/?key=%s", url, classroom->joining_secret);
    fprintf(stderr, "instructor: %s/?key=%s\nstudents: %s\n", url, classroom->instructor_secret,
            classroom->students_url);
    g_main_loop_run(loop);

    g_source_remove(interrupt);
    g_source_remove(terminate);
    socket_unwatch(acceptor);
    soup_server_disconnect(soup);
    classroom_end(classroom);
    return gradebook_failure(classroom->gradebook) ? EXIT_UNFINISHED : EXIT_DONE;
}

ExitStatus classroom_serve(const Invocation *invocation)
{
    uint64_t seed = DRILL_NO_SEED;
    if (!option_whole(invocation, "seed", 0, UINT32_MAX, &seed))
        return EXIT_BAD_INPUT;
    g_autofree char *url = g_strdup(option_text(invocation, "public-url"));
    if (url && !g_regex_match_simple("^https?://[^/?#@ ]+/?$", url, 0, 0))
        return command_usage_error(
            invocation, "--public-url: found '%s'; expected http:// or https:// and a host", url);
    if (url && g_str_has_suffix(url, "/"))
        url[strlen(url) - 1] = '\0';

    g_autoptr(GError) error = NULL;
    Gradebook *gradebook = gradebook_open(option_text(invocation, "gradebook"), &error);
    if (!gradebook)
        return command_report_error(error);
    g_autoptr(Classroom) classroom = classroom_new(gradebook, seed);
    if (!add_lessons(classroom, invocation))
        return EXIT_BAD_INPUT;
    Server server = {.classroom = classroom, .public_url = url};
    return run_server(&server, option_text(invocation, "listen"));
}
