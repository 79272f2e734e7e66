/* Carries out the requests of the pages. A request's secret alone says who has made it. */
#include "tools/classroom/requests.h"

#include <string.h>

#include "tools/classroom/secret.h"
#include "tools/classroom/views.h"

enum { REQUESTS_A_SECOND = 30, LONGEST_BURST = 150 };
#define TOO_MANY_REQUESTS ((SoupStatus)429) /* libsoup 3.2 has no name for it */

/* A request that is being answered. */
typedef struct {
    Classroom *classroom;
    GHashTable *query;
    const char *line; /* the body, as one printable line */
    const char *text; /* the same, with no space at either end */
    Student *student; /* who has asked, or about whom the instructor has; else NULL */
    FILE *reply;
} Exchange;

typedef struct {
    const char *name;
    SoupStatus (*answer)(const Exchange *exchange);
} Action;

static SoupStatus refuse(const Exchange *exchange, SoupStatus status, const char *reason)
{
    fputs(reason, exchange->reply);
    return status;
}

/* Gives 0 if the query has no such number. */
static uint64_t number_in(const Exchange *exchange, const char *name)
{
    const char *text = exchange->query ? g_hash_table_lookup(exchange->query, name) : NULL;
    return text ? g_ascii_strtoull(text, NULL, 10) : 0;
}

static Student *student_numbered(const Classroom *classroom, uint64_t id)
{
    if (id < 1 || id > classroom->students->len)
        return NULL;
    return classroom_student_at(classroom, (guint)id - 1);
}

/* What a student may ask for. */

static SoupStatus show_own_switch(const Exchange *exchange)
{
    view_switch(exchange->reply, exchange->student, number_in(exchange, "since"), FOR_STUDENT);
    return SOUP_STATUS_OK;
}

static SoupStatus take_line(const Exchange *exchange)
{
    if (*exchange->text)
        classroom_take(exchange->classroom, exchange->student, exchange->text);
    return show_own_switch(exchange);
}

static SoupStatus complete(const Exchange *exchange)
{
    view_completions(exchange->reply, exchange->student, exchange->line);
    return SOUP_STATUS_OK;
}

static SoupStatus draw_ladder(const Exchange *exchange)
{
    const Lab *lab = exchange->student->lab;
    const uint64_t call = number_in(exchange, "call");
    if (call < ladder_first_call(lab->ladder) || call > ladder_call_count(lab->ladder))
        return refuse(exchange, SOUP_STATUS_NOT_FOUND, "There is no such call.");
    g_autoptr(GArray) rows = ladder_rows(lab->ladder, (LadderChoice){.call = (unsigned)call});
    if (rows->len == 0)
        return SOUP_STATUS_NO_CONTENT;
    g_autoptr(GString) picture = g_string_new(NULL);
    ladder_draw_svg(rows, &lab->console->live, picture);
    fputs(picture->str, exchange->reply);
    return SOUP_STATUS_OK;
}

static const Action students_actions[] = {
    {"state", show_own_switch},
    {"command", take_line},
    {"complete", complete},
    {"ladder", draw_ladder},
    {0},
};

/* What the instructor may ask of one student's switch. */

static SoupStatus show_students_switch(const Exchange *exchange)
{
    view_switch(exchange->reply, exchange->student, number_in(exchange, "since"), FOR_INSTRUCTOR);
    return SOUP_STATUS_OK;
}

static SoupStatus take_instructors_line(const Exchange *exchange)
{
    if (*exchange->text)
        lab_take_from_instructor(exchange->student->lab, exchange->text, exchange->reply);
    return SOUP_STATUS_OK;
}

static SoupStatus send_message(const Exchange *exchange)
{
    student_tell(exchange->student, exchange->text);
    return SOUP_STATUS_OK;
}

static const Action switch_actions[] = {
    {"state", show_students_switch},
    {"command", take_instructors_line},
    {"message", send_message},
    {"ladder", draw_ladder},
    {0},
};

/* What the instructor may ask of the whole class. */

static SoupStatus show_class(const Exchange *exchange)
{
    view_class(exchange->reply, exchange->classroom, number_in(exchange, "since"));
    return SOUP_STATUS_OK;
}

/* The text has the lesson's index. */
static SoupStatus start_lesson(const Exchange *exchange)
{
    const GPtrArray *lessons = exchange->classroom->lessons;
    g_autoptr(GError) error = NULL;
    uint64_t index = 0;
    if (!whole_parse(exchange->text, 0, lessons->len - 1, &index, &error) ||
        !classroom_start(exchange->classroom, lessons->pdata[index], &error))
        return refuse(exchange, SOUP_STATUS_BAD_REQUEST, error->message);
    return SOUP_STATUS_OK;
}

static SoupStatus end_drill(const Exchange *exchange)
{
    classroom_end(exchange->classroom);
    return SOUP_STATUS_OK;
}

static SoupStatus release_answers(const Exchange *exchange)
{
    classroom_release_answers(exchange->classroom);
    return SOUP_STATUS_OK;
}

/* The text is "on" or "off". */
static SoupStatus set_lock(const Exchange *exchange)
{
    exchange->classroom->locked = strcmp(exchange->text, "off") != 0;
    return SOUP_STATUS_OK;
}

/* The text has the students' numbers. */
static SoupStatus seat_together(const Exchange *exchange)
{
    g_auto(GStrv) ids = words_split(exchange->text);
    g_autoptr(GPtrArray) team = g_ptr_array_new();
    for (size_t i = 0; ids[i]; i++) {
        const uint64_t id = g_ascii_strtoull(ids[i], NULL, 10);
        Student *student = student_numbered(exchange->classroom, id);
        if (student && !g_ptr_array_find(team, student, NULL))
            g_ptr_array_add(team, student);
    }
    if (team->len == 0)
        return refuse(exchange, SOUP_STATUS_BAD_REQUEST, "Tick some students first.");
    g_autoptr(GError) error = NULL;
    if (!classroom_seat(exchange->classroom, team, &error))
        return refuse(exchange, SOUP_STATUS_BAD_REQUEST, error->message);
    return SOUP_STATUS_OK;
}

static SoupStatus announce(const Exchange *exchange)
{
    for (guint i = 0; i < exchange->classroom->students->len; i++)
        student_tell(classroom_student_at(exchange->classroom, i), exchange->text);
    return SOUP_STATUS_OK;
}

static SoupStatus give_results(const Exchange *exchange)
{
    if (!gradebook_write_csv(exchange->classroom->gradebook, exchange->reply))
        return refuse(exchange, SOUP_STATUS_INTERNAL_SERVER_ERROR, "The rest cannot be read.");
    return SOUP_STATUS_OK;
}

static const Action class_actions[] = {
    {"class", show_class},        {"start", start_lesson},   {"end", end_drill},
    {"release", release_answers}, {"lock", set_lock},        {"seat", seat_together},
    {"announce", announce},       {"results", give_results}, {0},
};

/* Who may ask for what. */

static SoupStatus answer_from(const Action *actions, const char *name, const Exchange *exchange)
{
    for (const Action *action = actions; action->name; action++) {
        if (strcmp(action->name, name) == 0)
            return action->answer(exchange);
    }
    return refuse(exchange, SOUP_STATUS_FORBIDDEN, "This link does not allow that.");
}

static SoupStatus answer_instructor(const char *action, Exchange *exchange)
{
    const uint64_t id = number_in(exchange, "student");
    if (id == 0)
        return answer_from(class_actions, action, exchange);
    exchange->student = student_numbered(exchange->classroom, id);
    if (!exchange->student)
        return refuse(exchange, SOUP_STATUS_NOT_FOUND, "There is no such student.");
    return answer_from(switch_actions, action, exchange);
}

static SoupStatus answer_student(const char *action, const Exchange *exchange)
{
    Student *student = exchange->student;
    const int64_t now = g_get_monotonic_time();
    const int64_t cost = G_TIME_SPAN_SECOND / REQUESTS_A_SECOND;
    if (student->busy_until - now > LONGEST_BURST * cost)
        return refuse(exchange, TOO_MANY_REQUESTS, "Too many requests. Try again in a moment.");
    student->busy_until = MAX(student->busy_until, now) + cost;
    return answer_from(students_actions, action, exchange);
}

static SoupStatus join(Visitor visitor, const Exchange *exchange)
{
    g_autoptr(GError) error = NULL;
    const Student *student = classroom_join(exchange->classroom, exchange->text, visitor, &error);
    if (!student)
        return refuse(exchange, SOUP_STATUS_BAD_REQUEST, error->message);
    fputs(student->secret, exchange->reply);
    return SOUP_STATUS_OK;
}

static SoupStatus answer_by_secret(const PageRequest *request, Exchange *exchange)
{
    const Classroom *classroom = request->classroom;
    if (secret_matches(classroom->instructor_secret, request->secret))
        return answer_instructor(request->action, exchange);
    exchange->student = classroom_student_with(classroom, request->secret);
    if (exchange->student)
        return answer_student(request->action, exchange);
    const bool is_joining = strcmp(request->action, "join") == 0;
    if (is_joining && secret_matches(classroom->joining_secret, request->secret))
        return join(request->visitor, exchange);
    return refuse(exchange, SOUP_STATUS_UNAUTHORIZED, "This link is not for this class.");
}

SoupStatus requests_answer(const PageRequest *request, GString *reply)
{
    g_autofree char *line = words_printable(request->body);
    g_autofree char *text = g_strstrip(g_strdup(line));
    g_autofree char *written = NULL;
    size_t size = 0;
    Exchange exchange = {.classroom = request->classroom,
                         .query = request->query,
                         .line = line,
                         .text = text,
                         .reply = open_memstream(&written, &size)};
    const SoupStatus status = answer_by_secret(request, &exchange);
    fclose(exchange.reply);
    g_string_append(reply, written);
    return status;
}
