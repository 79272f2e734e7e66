/* The console with its clock running: on a pseudo-terminal, on a pipe, and over TCP on loopback.
 * Each test waits for the text that it expects, so none depends on the speed of the machine. */
#include <gio/gio.h>
#include <poll.h>
#include <pty.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <termios.h>
#include <utmp.h>

#include "tests/support/test.h"

#define CTRL_C "\003"
#define CTRL_D "\004"
#define UP_ARROW "\033[A"
#define ERASE_TO_END_OF_LINE "\033[K"
#define TELNET_DO_ECHO "\377\375\001"
enum { PATIENCE_MS = 20000 };

/* Our end of a terminal, a pipe or a socket. */
typedef struct {
    int fd;
    GString *seen; /* what has been read and not yet awaited */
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
        ssize_t count = 0;
        if (poll(&(struct pollfd){.fd = wire->fd, .events = POLLIN}, 1, PATIENCE_MS) == 1)
            count = read(wire->fd, bytes, sizeof bytes);
        ck_assert_msg(count > 0, "no '%s' after:\n%.2000s", text, wire->seen->str);
        /* A VT100 is padded with NULs. */
        for (ssize_t i = 0; i < count; i++) {
            if (bytes[i] != '\0')
                g_string_append_c(wire->seen, bytes[i]);
        }
    }
    g_string_erase(wire->seen, 0,
                   strstr(wire->seen->str, text) - wire->seen->str + (gssize)strlen(text));
}

/* The test keeps the terminal open too, so that its settings can be read after the console has
 * gone. */
static pid_t start_console(Wire *screen, int *terminal)
{
    const struct winsize size = {.ws_row = 24, .ws_col = 80};
    ck_assert_int_eq(openpty(&screen->fd, terminal, NULL, NULL, &size), 0);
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

/* The console's input, output and errors are all one socket, which is not a terminal. */
static pid_t start_without_terminal(Wire *wire, const char *arguments)
{
    int ends[2];
    ck_assert_int_eq(socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends), 0);
    g_autofree char *command = g_strdup_printf("exec e911sim console %s", arguments);
    const pid_t child = fork();
    if (child == 0) {
        dup2(ends[1], STDIN_FILENO);
        dup2(ends[1], STDOUT_FILENO);
        dup2(ends[1], STDERR_FILENO);
        execlp("bash", "bash", "-c", command, NULL);
        _exit(127);
    }
    close(ends[1]);
    wire->fd = ends[0];
    return child;
}

static void assert_success(pid_t child)
{
    int status = -1;
    waitpid(child, &status, 0);
    ck_assert_int_eq(status, 0);
}

/* The clock ran by itself, and a script must still find the switch as it was at each line. So
 * running t.txt must print what t.txt has as comments, but for the greeting and the last command.
 */
static void assert_transcript_replays(void)
{
    g_autoptr(Result) again = shell(
        "sed -n '2,$s/^# //p' t.txt | grep -vE '^(e911sim|transcript|@1 may not wait)' > shown && "
        "e911sim console " TWO_TOWNS " --script t.txt | grep -v '^e911> ' | diff shown -");
    assert_status(again, 0);
}

static void assert_clean_exit(pid_t child, int terminal)
{
    struct termios settings;
    assert_success(child);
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
    send_text(&screen, CTRL_C);
    await(&screen, ERASE_TO_END_OF_LINE);
    send_text(&screen, UP_ARROW "\r");
    await(&screen, "101 from Elm Street");
    await(&screen, "e911> ");
    send_text(&screen, "transcript t.txt\r");
    await(&screen, "Saved t.txt.");
    struct termios settings;
    ck_assert_int_eq(tcgetattr(terminal, &settings), 0);
    ck_assert_uint_eq(settings.c_lflag & ICANON, 0);
    send_text(&screen, CTRL_D); /* typed ahead of the prompt */
    assert_clean_exit(child, terminal);
    assert_transcript_replays();
}

/* The wait prints more than the terminal can hold, so it cannot end before Ctrl-C is sent. */
TEST(ctrl_c_stops_a_long_wait_and_the_transcript_has_what_was_waited)
{
    g_autoptr(GString) seen = g_string_new(NULL);
    Wire screen = {-1, seen};
    int terminal = -1;
    const pid_t child = start_console(&screen, &terminal);
    await(&screen, "e911> ");
    send_text(&screen, "traffic on\rwait 366d\r");
    await(&screen, "EN03");
    send_text(&screen, CTRL_C);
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
    send_text(&attendant, TELNET_DO_ECHO "position police-a\r\n");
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

TEST(the_instructor_sees_the_class_and_only_those_who_stay_get_the_debrief)
{
    g_autoptr(GString) seen = g_string_new(NULL), first = g_string_new(NULL),
                       second = g_string_new(NULL);
    Wire instructor = {-1, seen};
    const pid_t child = start_without_terminal(&instructor, "--drill 7 --listen 0");
    const unsigned port = await_port(&instructor);
    g_autoptr(GSocket) one = join(port), two = join(port);
    Wire early = {g_socket_get_fd(one), first}, late = {g_socket_get_fd(two), second};
    await(&instructor, "Seat 2 has joined.");
    send_text(&early, "OP:HAW!\nquit\n");
    await(&early, "Score: 50 of 100");
    char byte = 0;
    while (g_socket_receive(one, &byte, 1, NULL, NULL) > 0)
        g_string_append_c(first, byte);
    assert_contains(first->str, "That is the score so far.");
    ck_assert_ptr_null(strstr(first->str, "Two trunks were stuck"));
    await(&instructor, "seat 1> OP:HAW!");
    await(&instructor, "Seat 1 has left.");
    send_text(&late, "repair 102\n");
    await(&late, "Cleared");
    send_text(&instructor, "solution\nquit\n");
    await(&late, "Score: 100 of 100");
    await(&late, "Two trunks were stuck");
    assert_success(child);
}

/* Debian's telnet, on a terminal of its own. A minus before the port makes it offer its options. */
static pid_t start_telnet(Wire *screen, const char *port)
{
    const pid_t child = forkpty(&screen->fd, NULL, NULL, NULL);
    if (child == 0) {
        execlp("inetutils-telnet", "telnet", "--", "127.0.0.1", port, NULL);
        _exit(127);
    }
    return child;
}

/* Telnet's handler for Ctrl-C empties the same buffers that its main loop works on, with no lock.
 * If the signal comes while telnet is still busy with what it has just shown, it prints rubbish and
 * dies. No person is that quick, so wait until it sleeps again. */
static void await_sleep(pid_t process)
{
    for (;;) {
        g_autofree char *status = NULL;
        ck_assert(
            g_file_get_contents(label_printf("/proc/%d/stat", process).text, &status, NULL, NULL));
        if (strstr(status, ") S "))
            return;
        g_usleep(G_TIME_SPAN_MILLISECOND);
    }
}

/* Once the reply's last line has come, so has all that the console sent before it. */
static void ask_for_status(Wire *screen)
{
    send_text(screen, "status\r");
    await(screen, "X out of service\r\n");
}

static const char *const port_prefixes[] = {"", "-"};

TEST_EACH(a_real_telnet_goes_on_after_ctrl_c, port_prefixes)
{
    g_autoptr(GString) seen = g_string_new(NULL), heard = g_string_new(NULL);
    Wire instructor = {-1, seen}, screen = {-1, heard};
    const pid_t child = start_without_terminal(&instructor, TWO_TOWNS " --listen 0");
    const pid_t telnet = start_telnet(
        &screen, label_printf("%s%u", port_prefixes[_i], await_port(&instructor)).text);
    await(&screen, "seat 1. Type help");
    ask_for_status(&screen);
    /* After Ctrl-C, telnet shows nothing until its timing mark is answered. */
    for (int i = 0; i < 2; i++) {
        send_text(&screen, "rubbish");
        await(&screen, "rubbish");
        await_sleep(telnet);
        send_text(&screen, CTRL_C);
        ask_for_status(&screen);
    }
    send_text(&screen, CTRL_D);
    await(&screen, "Connection closed");
    waitpid(telnet, NULL, 0);
    send_text(&instructor, "quit\n");
    assert_success(child);
}

/* The codes are those of RFC 854, in octal. IAC is 377. */
static const struct {
    const char *sent, *reply;
} telnet_exchanges[] = {
    {TELNET_DO_ECHO, "\377\374\001"},                                  /* WON'T */
    {"\377\373\037", "\377\376\037"},                                  /* WILL gets DON'T */
    {"\377\375\006\377\375\006", "\377\373\006\377\373\006"},          /* each timing mark */
    {"\377\366", "e911sim console, seat 1.\r\n"},                      /* are you there? */
    {"\377\374\001\377\376\001\377\361status\r\n", "08:00:00"},        /* WON'T, DON'T, NOP */
    {"\010\177staxé\177\010y\377\367tus\r\n", "08:00:00"},             /* erase a character */
    {"rubbish\377\370junk\025status\r\n", "08:00:00"},                 /* erase the line */
    {"rubbish\377\364status\r\n", "08:00:00"},                         /* interrupt */
    {"sta\377\372\030XTERM\377\377\r\360\377\360tus\r\n", "08:00:00"}, /* a subnegotiation */
};

TEST(telnet_commands_are_obeyed_or_refused_and_never_taken_as_text)
{
    g_autoptr(GString) seen = g_string_new(NULL), heard = g_string_new(NULL);
    Wire instructor = {-1, seen};
    const pid_t child = start_without_terminal(&instructor, TWO_TOWNS " --listen 0");
    g_autoptr(GSocket) socket = join(await_port(&instructor));
    Wire client = {g_socket_get_fd(socket), heard};
    for (size_t i = 0; i < G_N_ELEMENTS(telnet_exchanges); i++) {
        send_text(&client, telnet_exchanges[i].sent);
        await(&client, telnet_exchanges[i].reply);
    }
    /* A Synch is IAC DM, with the DM as urgent data. */
    ck_assert_int_eq(send(client.fd, "\377\362", 2, MSG_OOB), 2);
    send_text(&client, "status\r\n");
    await(&client, "08:00:00");
    send_text(&instructor, "quit\n");
    assert_success(child);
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
        Wire client = {g_socket_get_fd(clients->pdata[i]), heard};
        await(&client, i < SEATS ? "e911sim console, seat" : "no seat free");
    }
    Wire first = {g_socket_get_fd(clients->pdata[0]), heard};
    g_autofree char *line = g_strdup_printf("%1025s\n", "help");
    send_text(&first, line);
    await(&first, "a line is at most 1024 characters");
    send_text(&screen, "quit\r");
    assert_clean_exit(child, terminal);
}

TEST(sigterm_ends_a_session_at_a_terminal_cleanly)
{
    g_autoptr(GString) seen = g_string_new(NULL);
    Wire screen = {-1, seen};
    int terminal = -1;
    const pid_t child = start_console(&screen, &terminal);
    await(&screen, "e911> ");
    kill(child, SIGTERM);
    assert_clean_exit(child, terminal);
}

TEST(real_time_answers_a_clients_call_with_no_wait_and_the_transcript_replays)
{
    g_autoptr(GString) seen = g_string_new(NULL), heard = g_string_new(NULL);
    Wire instructor = {-1, seen};
    const pid_t child =
        start_without_terminal(&instructor, TWO_TOWNS " --real-time --speed 200 --listen 0");
    g_autoptr(GSocket) socket = join(await_port(&instructor));
    Wire client = {g_socket_get_fd(socket), heard};
    send_text(&client, "call 556-2345 talk 5s\nwait 1m\n");
    await(&client, "only the instructor may move it on");
    await(&instructor, "police-b answers");
    await(&instructor, "is over; it was answered");
    /* The clock goes on after a jump. */
    send_text(&instructor, "wait 1h\ncall 555-1234 talk 1h\n");
    await(&client, "police-a answers");
    send_text(&instructor, "status\ntranscript t.txt\nquit\n");
    await(&instructor, "Saved t.txt.");
    assert_success(child);
    assert_transcript_replays();
}

/* Each of these reaches the end of the instructor's input at once. */
static const char *const ended_inputs[] = {"< /dev/null", "--script /dev/null"};

TEST_EACH(real_time_goes_on_after_the_script_until_a_signal, ended_inputs)
{
    g_autoptr(GString) seen = g_string_new(NULL), heard = g_string_new(NULL);
    Wire output = {-1, seen};
    g_autofree char *options =
        g_strconcat(TWO_TOWNS " --real-time --speed 200 --listen 0 ", ended_inputs[_i], NULL);
    const pid_t child = start_without_terminal(&output, options);
    g_autoptr(GSocket) socket = join(await_port(&output));
    Wire client = {g_socket_get_fd(socket), heard};
    send_text(&client, "call 556-2345\n");
    await(&client, "police-b answers");
    kill(child, SIGTERM);
    assert_success(child);
}

TEST(real_time_runs_while_a_pipe_holds_half_a_line)
{
    g_autoptr(GString) seen = g_string_new(NULL);
    Wire instructor = {-1, seen};
    const pid_t child = start_without_terminal(&instructor, TWO_TOWNS " --real-time --speed 200");
    send_text(&instructor, "call 556-2345 talk 1d\n");
    await(&instructor, "dials 911");
    send_text(&instructor, "sta");
    await(&instructor, "police-b answers");
    send_text(&instructor, "tus\n");
    await(&instructor, "202 to   police-b           B.");
    shutdown(instructor.fd, SHUT_WR);
    assert_success(child);
}

/* At this speed, a running clock would move on by a second in 10 microseconds. */
TEST(the_clock_stands_still_without_real_time_and_while_it_is_paused)
{
    g_autoptr(GString) seen = g_string_new(NULL), heard = g_string_new(NULL);
    Wire instructor = {-1, seen};
    const pid_t child = start_without_terminal(&instructor, TWO_TOWNS " --speed 100000 --listen 0");
    g_autoptr(GSocket) socket = join(await_port(&instructor));
    Wire client = {g_socket_get_fd(socket), heard};
    send_text(&client, "wait 5s\nstatus\n");
    await(&client, "08:00:05, background traffic off");
    send_text(&instructor, "quit\n");
    assert_success(child);

    write_file("d.yaml", "{title: t, scenario: two-towns, briefing: b, debrief: d, setup: [pause], "
                         "goals: [{goal: g, check: esn 555-1234 1}]}");
    g_autoptr(Result) paused = shell("printf 'wait 5s\\nstatus\\n' | "
                                     "e911sim console --drill d.yaml --real-time --speed 100000");
    assert_status(paused, 0);
    assert_contains(paused->out, "08:00:05, background traffic off");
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
