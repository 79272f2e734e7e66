/* Keeps a student's terminal, timeline and latest result. */
#include "tools/classroom/student.h"

#include "tools/classroom/secret.h"

enum { LONGEST_TIMELINE = 30000 }; /* a spreadsheet's cell holds 32,767 */

static void write_line(SeatDevice *device, const char *line)
{
    scroll_add(&CONTAINER_OF(device, Student, device)->terminal, line);
}

Student *student_new(unsigned id, const char *name, Visitor visitor)
{
    Student *student = g_new(Student, 1);
    *student = (Student){.device = {.write = write_line},
                         .id = id,
                         .name = g_strdup(name),
                         .secret = secret_new(),
                         .likeness = likeness_of(name),
                         .address = g_strdup(visitor.address),
                         .browser = g_strdup(visitor.browser),
                         .timeline = g_string_new(NULL)};
    return student;
}

static void result_clear(AttemptResult *result)
{
    g_free(result->timeline);
    g_free(result->debrief);
    g_free(result->solution);
}

void student_free(Student *student)
{
    likeness_clear(&student->likeness);
    scroll_clear(&student->terminal);
    result_clear(&student->result);
    g_string_free(student->timeline, TRUE);
    g_free(student->name);
    g_free(student->secret);
    g_free(student->address);
    g_free(student->browser);
    g_free(student->message);
    g_free(student->last_command);
    g_free(student);
}

void student_note(Student *student, Label time, const char *what, const char *text)
{
    if (student->timeline->len >= LONGEST_TIMELINE)
        return;
    g_string_append_printf(student->timeline, "%s %s: %s\n", time.text, what, text);
    if (student->timeline->len >= LONGEST_TIMELINE)
        g_string_append(student->timeline, "The timeline is full, and ends here.\n");
}

void student_set_result(Student *student, AttemptResult result)
{
    result_clear(&student->result);
    student->result = result;
}

void student_tell(Student *student, const char *message)
{
    g_free(student->message);
    student->message = g_strdup(message);
    seat_say(student->seat, "Instructor: %s", message);
}
