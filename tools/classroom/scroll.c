/* Keeps the latest lines, and drops the oldest. */
#include "tools/classroom/scroll.h"

enum { MOST_LINES = 1000 };

void scroll_add(Scroll *scroll, const char *line)
{
    g_queue_push_tail(&scroll->lines, g_strdup(line));
    scroll->count++;
    if (scroll->lines.length > MOST_LINES)
        g_free(g_queue_pop_head(&scroll->lines));
}

void scroll_clear(Scroll *scroll)
{
    g_queue_clear_full(&scroll->lines, g_free);
}

void scroll_write(const Scroll *scroll, uint64_t since, JsonWriter *json)
{
    uint64_t number = scroll->count - scroll->lines.length;
    json_whole(json, "shown", scroll->count);
    json_begin_array(json, "lines");
    for (const GList *line = scroll->lines.head; line; line = line->next) {
        if (number >= since)
            json_text(json, NULL, line->data);
        number++;
    }
    json_end_array(json);
}
