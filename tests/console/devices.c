/* The console on a pseudo-terminal, and shared over TCP on loopback. */
#include <gio/gio.h>
#include <poll.h>
#include <pty.h>
#include <sys/wait.h>
#include <termios.h>
#include <utmp.h>

#include "tests/support/test.h"

typedef struct {
    int fd;
    GString *seen;
} Wire;

static void send_text(const Wire *wire, const char *text)
{
    ck_assert_int_eq(write(wire->fd, text, strlen(text)), (ssize_t)strlen(text));
}

/* Reads until `text` has come, and forgets what came before its end. */
static void await(Wire *wire, const char *text)
{
    while (!strstr(wire->seen->str, text)) {
        char bytes[4096];
        const ssize_t count = poll(&(struct pollfd){wire->fd, POLLIN, 0}, 1, 20000) == 1
                                  ? read(wire->fd, bytes, sizeof bytes)
                                  : 0;
        ck_assert_msg(count > 0, "no '%s' after:\n%.2000s", text, wire->seen->str);
        /* A VT100 is padded with NULs. */
        for (ssize_t i = 0; i < count; i++)
            g_string_append_len(wire->seen, bytes + i, bytes[i] != 0);
    }
    g_string_erase(wire->seen, 0,
                   strstr(wire->seen->str, text) - wire->seen->str + (gssize)strlen(text));
}

/* The test keeps the terminal open too, so that its settings can be read after the console has
 * gone. */
static pid_t start_console(Wire *screen, int *terminal)
{
    ck_assert_int_eq(openpty(&screen->fd, terminal, NULL, NULL, &(struct winsize){24, 80, 0, 0}),
                     0);
    const pid_t child = fork();
    if (child == 0) {
        close(screen->fd);
        login_tty(*terminal);
        g_setenv("TERM", "vt100", TRUE);
        execlp("e911sim", "e911sim", "console", TWO_TOWNS, "--speed", "20", "--listen", "0",
               "--set", "traffic=[{from: 101, calls_per_hour: 50}]", NULL);
        _exit(127);
    }
    return child;
}

static void assert_clean_exit(pid_t child, int terminal)
{
    int status = -1;
    struct termios settings;
    waitpid(child, &status, 0);
    ck_assert_int_eq(status, 0);
    ck_assert_int_eq(tcgetattr(terminal, &settings), 0);
    ck_assert_uint_eq(settings.c_lflag & (ECHO | ICANON), ECHO | ICANON);
}

TEST(a_terminal_edits_completes_and_is_left_sound)
{
    g_autoptr(GString) seen = g_string_new(NULL);
    Wire screen = {-1, seen};
    int terminal = -1;
    const pid_t child = start_console(&screen, &terminal);
    await(&screen, "e911> ");
    send_text(&screen, "call 556-2345\rstat");
    await(&screen, "police-b answers");
    await(&screen, "e911> stat");
    send_text(&screen, "\t\r");
    await(&screen, "202 to   police-b           B.");
    await(&screen, "e911> ");
    send_text(&screen, "rubbish");
    await(&screen, "rubbish");
    send_text(&screen, "\003");
    await(&screen, "\033[K");
    send_text(&screen, "\033[A\r");
    await(&screen, "101 from Elm Street");
    await(&screen, "e911> ");
    send_text(&screen, "transcript t.txt\r");
    await(&screen, "Saved t.txt.");
    struct termios settings;
    ck_assert_int_eq(tcgetattr(terminal, &settings), 0);
    ck_assert_uint_eq(settings.c_lflag & ICANON, 0);
    send_text(&screen, "\004"); /* typed ahead of the prompt */
    assert_clean_exit(child, terminal);

    /* The clock ran by itself, and the script must still find the switch as it was at each line. */
    g_autoptr(Result) again =
        shell("diff <(sed -n '2,$s/^# //p' t.txt | grep -vE '^(e911sim|transcript)') <(e911sim "
              "console " TWO_TOWNS " --script t.txt | grep -v '^e911> ')");
    assert_status(again, 0);
}

/* The wait prints too much to end before the screen has been read. */
TEST(ctrl_c_stops_a_long_wait_and_the_transcript_has_what_was_waited)
{
    g_autoptr(GString) seen = g_string_new(NULL);
    Wire screen = {-1, seen};
    int terminal = -1;
    const pid_t child = start_console(&screen, &terminal);
    await(&screen, "e911> ");
    send_text(&screen, "traffic on\rwait 366d\r");
    await(&screen, "EN03");
    send_text(&screen, "\003");
    await(&screen, "Stopped after");
    await(&screen, "e911> ");
    send_text(&screen, "transcript t.txt\rquit\r");
    await(&screen, "Saved t.txt.");
    assert_clean_exit(child, terminal);
    g_autoptr(Result) result = shell("grep -x \"wait $(sed -n 's/^# Stopped after "
                                     "\\(.*\\)\\.$/\\1/p' t.txt)\" t.txt && ! grep 366d t.txt");
    assert_status(result, 0);
}

static unsigned await_port(Wire *screen)
{
    await(screen, "listening on 127.0.0.1:");
    while (!strchr(screen->seen->str, '\n')) {
        char byte = 0;
        ck_assert_int_eq(read(screen->fd, &byte, 1), 1);
        g_string_append_c(screen->seen, byte);
    }
    return (unsigned)g_ascii_strtoull(screen->seen->str, NULL, 10);
}

static GSocket *join(unsigned port)
{
    GSocket *socket =
        g_socket_new(G_SOCKET_FAMILY_IPV4, G_SOCKET_TYPE_STREAM, G_SOCKET_PROTOCOL_TCP, NULL);
    g_autoptr(GSocketAddress) address = g_inet_socket_address_new_from_string("127.0.0.1", port);
    ck_assert(g_socket_connect(socket, address, NULL, NULL));
    return socket;
}

TEST(two_clients_share_a_switch_while_a_third_floods_and_never_reads)
{
    g_autoptr(GString) seen = g_string_new(NULL), first = g_string_new(NULL),
                       second = g_string_new(NULL);
    Wire screen = {-1, seen};
    int terminal = -1;
    const pid_t child = start_console(&screen, &terminal);
    const unsigned port = await_port(&screen);
    g_autoptr(GSocket) one = join(port), two = join(port), flood = join(port);
    g_socket_set_blocking(flood, FALSE);
    for (int i = 0; i < 3000; i++)
        g_socket_send(flood, "help\nhelp\n", 10, NULL, NULL);

    Wire technician = {g_socket_get_fd(one), first}, attendant = {g_socket_get_fd(two), second};
    send_text(&attendant, "\377\375\001position police-a\r\n");
    await(&attendant, "no call");
    send_text(&technician,
              "save x.yaml\nfault pdsp\nsolution\ntranscript x.yaml\ncall 555-0007 talk 1h\n");
    for (int i = 0; i < 4; i++)
        await(&technician, "only the instructor's terminal");
    await(&attendant, "RING on 201.1");
    send_text(&attendant, "answer\r\n");
    await(&attendant, "555-0007 ]");
    send_text(&technician, "emcall-prt-sum now.\n");
    await(&technician, "OTS      1");
    ck_assert(!g_file_test("x.yaml", G_FILE_TEST_EXISTS));
    await(&screen, "police-a answers");
    send_text(&screen, "quit\r");
    assert_clean_exit(child, terminal);
}

TEST(a_client_past_the_last_seat_and_a_line_past_the_longest_are_refused)
{
    enum { SEATS = 64 };
    g_autoptr(GString) seen = g_string_new(NULL), heard = g_string_new(NULL);
    g_autoptr(GPtrArray) clients = g_ptr_array_new_with_free_func(g_object_unref);
    Wire screen = {-1, seen};
    int terminal = -1;
    const pid_t child = start_console(&screen, &terminal);
    const unsigned port = await_port(&screen);
    for (int i = 0; i <= SEATS; i++) {
        g_ptr_array_add(clients, join(port));
        await(&(Wire){g_socket_get_fd(clients->pdata[i]), heard},
              i < SEATS ? "e911sim console, seat" : "no seat free");
    }
    Wire first = {g_socket_get_fd(clients->pdata[0]), heard};
    g_autofree char *line = g_strdup_printf("%1025s\n", "help");
    send_text(&first, line);
    await(&first, "a line is at most 1024 characters");
    send_text(&screen, "quit\r");
    assert_clean_exit(child, terminal);
}

TEST(csv_that_is_printed_on_a_terminal_cannot_act_on_it)
{
    g_autoptr(GString) seen = g_string_new(NULL);
    Wire screen = {-1, seen};
    int terminal = -1;
    ck_assert_int_eq(openpty(&screen.fd, &terminal, NULL, NULL, NULL), 0);
    write_file("text.csv", "esn,text\n1,\033[2J'); DROP TABLE msag; --\n");
    g_autoptr(Result) result =
        shell("e911sim db import t.db text.csv && e911sim db export t.db --table esn-text > %s",
              ttyname(terminal));
    assert_status(result, 0);
    await(&screen, "1,\"\\x1b[2J'); DROP TABLE msag; --\"");
}
