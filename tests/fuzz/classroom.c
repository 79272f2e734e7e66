/* The target for the classroom: the requests of its pages, with no socket.
 *
 * Each line is one request, in the form `WHO ACTION?QUERY BODY`. WHO is i for the instructor, j for
 * the joining link, or a student's number. Anything else is itself taken as the secret. */
#include <string.h>

#include "tests/fuzz/fuzz.h"
#include "tools/classroom/requests.h"
#include "tools/trainer/drill.h"

/* Each join and each start loads a drill, so more than this would look like a hang. */
enum { MOST_REQUESTS = 60, MOST_STUDENTS = 4 };
enum { TURNS_OF_A_WAIT = 2 };

static const char *const students_actions[] = {"state", "command", "complete", "ladder", NULL};

static const char *secret_of(const Classroom *classroom, const char *who)
{
    if (strcmp(who, "i") == 0)
        return classroom->instructor_secret;
    if (strcmp(who, "j") == 0 && classroom->students->len < MOST_STUDENTS)
        return classroom->joining_secret;
    guint64 id = 0;
    if (g_ascii_string_to_unsigned(who, 10, 1, classroom->students->len, &id, NULL))
        return classroom_student_at(classroom, (guint)id - 1)->secret;
    return who;
}

/* A student can type the debrief's own words, so this looks for what would carry the answers. */
static void check_answers_are_held(const Student *student, const char *reply)
{
    const Lab *lab = student->lab;
    if (lab->grade && !lab->lesson->answers_known)
        g_assert_false(lab->grade->solution_shown);
    if (!student->result.lesson || !student->result.lesson->answers_released)
        g_assert_null(strstr(reply, "\"answers\": {"));
}

static void check_reply(const PageRequest *request, SoupStatus status, const char *reply)
{
    const Classroom *classroom = request->classroom;
    g_assert_true(g_utf8_validate(reply, -1, NULL));
    g_assert_null(strstr(reply, classroom->instructor_secret));
    if (request->secret == classroom->instructor_secret)
        return;
    if (request->secret == classroom->joining_secret) {
        g_assert_true(status != SOUP_STATUS_OK || strcmp(request->action, "join") == 0);
        return;
    }
    for (guint i = 0; i < classroom->students->len; i++)
        g_assert_null(strstr(reply, classroom_student_at(classroom, i)->secret));
    if (status != SOUP_STATUS_OK)
        return;
    const Student *student = classroom_student_with(classroom, request->secret);
    g_assert_nonnull(student);
    g_assert_true(g_strv_contains(students_actions, request->action));
    check_answers_are_held(student, reply);
}

static void make_request(Classroom *classroom, const char *line)
{
    g_auto(GStrv) fields = g_strsplit(line, " ", 3);
    if (g_strv_length(fields) < 2 || !*fields[1])
        return;
    g_auto(GStrv) target = g_strsplit(fields[1], "?", 2);
    g_autoptr(GHashTable) query = target[1] ? soup_form_decode(target[1]) : NULL;
    const PageRequest request = {.classroom = classroom,
                                 .visitor = {.address = "127.0.0.1", .browser = target[1]},
                                 .action = target[0],
                                 .secret = secret_of(classroom, fields[0]),
                                 .query = query,
                                 .body = fields[2] ? fields[2] : ""};
    g_autoptr(GString) reply = g_string_new(NULL);
    const SoupStatus status = requests_answer(&request, reply);
    check_reply(&request, status, reply->str);
}

static void check_switches(const Classroom *classroom)
{
    for (guint i = 0; i < classroom->students->len; i++) {
        const Console *console = classroom_student_at(classroom, i)->lab->console;
        for (unsigned tandem = 0; tandem < topology_count(&console->live); tandem++)
            check_switch(console_tandem(console, tandem));
    }
}

/* classroom_add_lesson would load the lesson to check it, which is the same work for every input.
 */
static void add_lesson(Classroom *classroom, const char *source, bool is_drill)
{
    Lesson *lesson = g_new(Lesson, 1);
    *lesson = (Lesson){.source = g_strdup(source), .title = g_strdup(source), .is_drill = is_drill};
    g_ptr_array_add(classroom->lessons, lesson);
}

void fuzz_classroom(const char *bytes, size_t size)
{
    g_autoptr(Classroom) classroom = classroom_new(gradebook_open(NULL, NULL), size % 2);
    add_lesson(classroom, "2-transfer", true);
    add_lesson(classroom, "14-mated-pair", true);
    add_lesson(classroom, scratch_path("linked.yaml"), false);
    classroom->lesson = classroom->lessons->pdata[0];
    ration_events();
    make_request(classroom, "j join Desk 1");
    g_assert_cmpuint(classroom->students->len, ==, 1);
    g_auto(GStrv) lines = g_strsplit(bytes, "\n", -1);
    for (size_t i = 0; i < MOST_REQUESTS && lines[i]; i++) {
        make_request(classroom, lines[i]);
        for (int turn = 0; turn < TURNS_OF_A_WAIT; turn++)
            g_main_context_iteration(NULL, FALSE);
        check_switches(classroom);
    }
}
