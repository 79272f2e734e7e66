/* Admits students, and gives each of them, or each team, a switch for the present lesson. */
#include "tools/classroom/classroom.h"

#include "base/error.h"
#include "tools/classroom/secret.h"
#include "tools/trainer/drill.h"

enum { MOST_STUDENTS = 200, LONGEST_NAME = 40 };

Classroom *classroom_new(Gradebook *gradebook, uint64_t seed)
{
    Classroom *classroom = g_new(Classroom, 1);
    *classroom =
        (Classroom){.lessons = g_ptr_array_new_with_free_func((GDestroyNotify)lesson_free),
                    .students = g_ptr_array_new_with_free_func((GDestroyNotify)student_free),
                    .gradebook = gradebook,
                    .instructor_secret = secret_new(),
                    .joining_secret = secret_new(),
                    .next_seed = seed};
    return classroom;
}

static void finish_attempts(Classroom *classroom)
{
    for (guint i = 0; i < classroom->students->len; i++)
        lab_finish(classroom_student_at(classroom, i)->lab);
}

void classroom_free(Classroom *classroom)
{
    finish_attempts(classroom);
    for (guint i = 0; i < classroom->students->len; i++)
        lab_remove(classroom_student_at(classroom, i));
    g_ptr_array_unref(classroom->students);
    g_ptr_array_unref(classroom->lessons);
    scroll_clear(&classroom->activity);
    gradebook_close(classroom->gradebook);
    g_free(classroom->instructor_secret);
    g_free(classroom->joining_secret);
    g_free(classroom->students_url);
    g_free(classroom);
}

bool classroom_add_lesson(Classroom *classroom, const char *source, bool is_drill,
                          Problems *problems)
{
    Lesson *lesson = lesson_new(source, is_drill, problems);
    if (!lesson)
        return false;
    g_ptr_array_add(classroom->lessons, lesson);
    classroom->lesson = classroom->lessons->pdata[0];
    return true;
}

Student *classroom_student_with(const Classroom *classroom, const char *secret)
{
    for (guint i = 0; i < classroom->students->len; i++) {
        Student *student = classroom_student_at(classroom, i);
        if (secret_matches(student->secret, secret))
            return student;
    }
    return NULL;
}

static Lab *open_lab(Classroom *classroom, bool shared, GError **error)
{
    g_autoptr(Problems) problems = problems_new();
    Console *console = lesson_open(classroom->lesson, classroom->next_seed, problems);
    if (!console) {
        problems_print(problems, stderr);
        fail_system(error, "The lesson no longer loads. The server has printed why.");
        return NULL;
    }
    if (classroom->next_seed != DRILL_NO_SEED)
        classroom->next_seed++;
    return lab_new(console, classroom->lesson, classroom->gradebook, shared);
}

static bool may_join(const Classroom *classroom, const Student *student, GError **error)
{
    if (classroom->locked)
        return fail_input(error, "The room is locked. Ask the instructor to let you in.");
    if (classroom->students->len >= MOST_STUDENTS)
        return fail_input(error, "The class is full, with %d students.", MOST_STUDENTS);
    if (likeness_is_blank(&student->likeness) || g_utf8_strlen(student->name, -1) > LONGEST_NAME)
        return fail_input(error, "Give a name of 1 to %d characters.", LONGEST_NAME);
    for (guint i = 0; i < classroom->students->len; i++) {
        if (likeness_matches(&classroom_student_at(classroom, i)->likeness, &student->likeness))
            return fail_input(error,
                              "That name is taken, or looks like one that is. If it is yours, "
                              "ask the instructor for the link back to your switch.");
    }
    return true;
}

static const Student *first_from_browser(const Classroom *classroom, const char *browser)
{
    for (guint i = 0; browser && i < classroom->students->len; i++) {
        const Student *student = classroom_student_at(classroom, i);
        if (g_strcmp0(student->browser, browser) == 0)
            return student;
    }
    return NULL;
}

/* The page splits the line at its tab, which neither a name nor a typed line can have. */
static void log_activity(Classroom *classroom, const Student *student, const char *text)
{
    g_autofree char *line = g_strconcat(student->name, "\t", text, NULL);
    scroll_add(&classroom->activity, line);
}

Student *classroom_join(Classroom *classroom, const char *name, Visitor visitor, GError **error)
{
    g_autoptr(Student) student = student_new(classroom->students->len + 1, name, visitor);
    if (!may_join(classroom, student, error))
        return NULL;
    Lab *lab = open_lab(classroom, false, error);
    if (!lab)
        return NULL;
    if (classroom->ended)
        lab_sit_out(lab);
    student->same_browser_as = first_from_browser(classroom, visitor.browser);
    lab_add(lab, student);
    log_activity(classroom, student, "joined the class");
    g_ptr_array_add(classroom->students, student);
    return g_steal_pointer(&student);
}

void classroom_take(Classroom *classroom, Student *student, const char *line)
{
    g_autofree char *echo = g_strconcat(seat_prompt(student->seat).text, line, NULL);
    scroll_add(&student->terminal, echo);
    log_activity(classroom, student, echo);
    lab_take(student, line);
}

bool classroom_seat(Classroom *classroom, const GPtrArray *students, GError **error)
{
    Lab *lab = open_lab(classroom, students->len > 1, error);
    if (!lab)
        return false;
    for (guint i = 0; i < students->len; i++) {
        lab_remove(students->pdata[i]);
        lab_add(lab, students->pdata[i]);
    }
    if (lab->shared)
        lab_note_team(lab);
    return true;
}

void classroom_release_answers(Classroom *classroom)
{
    Lesson *lesson = classroom->lesson;
    if (lesson->answers_released)
        return;
    lesson->answers_released = true;
    lesson->answers_known = true;
    for (guint i = 0; i < classroom->students->len; i++) {
        Student *student = classroom_student_at(classroom, i);
        if (student->lab->finished)
            lab_debrief(student);
    }
}

void classroom_end(Classroom *classroom)
{
    if (!classroom->lesson->is_drill)
        return;
    finish_attempts(classroom);
    classroom_release_answers(classroom);
    classroom->ended = true;
}

bool classroom_start(Classroom *classroom, Lesson *lesson, GError **error)
{
    /* Another attempt at the same drill would be spoilt by its answers. */
    if (lesson != classroom->lesson && classroom->students->len > 0)
        classroom_end(classroom);
    finish_attempts(classroom);
    lesson->answers_released = false;
    classroom->lesson = lesson;
    classroom->ended = false;
    for (guint i = 0; i < classroom->students->len; i++) {
        const Student *student = classroom_student_at(classroom, i);
        const bool leads_team = student->lab->students->pdata[0] == student;
        if (!leads_team)
            continue;
        g_autoptr(GPtrArray) team = g_ptr_array_copy(student->lab->students, NULL, NULL);
        if (!classroom_seat(classroom, team, error))
            return false;
    }
    return true;
}
