/* From lines to trimmed cells, by libcsv. */
#include "base/csv_reader.h"

#include <string.h>

const char csv_delimiters[] = ",;\t|";

static size_t space_at(const char *at, const char *end)
{
    if (at < end && g_ascii_isspace(*at))
        return 1;
    return end - at >= 2 && at[0] == '\xC2' && at[1] == '\xA0' ? 2 : 0;
}

static void on_cell(void *data, size_t length, void *context)
{
    CsvReader *reader = context;
    const char *start = data ? data : "", *end = start + length;
    while (space_at(start, end))
        start += space_at(start, end);
    while (end > start &&
           (space_at(end - 1, end) || (end - start > 1 && space_at(end - 2, end) == 2)))
        end -= space_at(end - 1, end) ? 1 : 2;
    /* ="0123" is how an export tells a spreadsheet to keep a cell as text. */
    if (end - start >= 3 && start[0] == '=' && start[1] == '"' && end[-1] == '"') {
        start += 2;
        end--;
    } else if (reader->quoting == QUOTES_NONE && end - start >= 2 && start[0] == '"' &&
               end[-1] == '"') {
        start++;
        end--;
    }
    const guint offset = (guint)reader->cells->len;
    g_array_append_val(reader->starts, offset);
    g_string_append_len(reader->cells, start, end - start);
    g_string_append_c(reader->cells, '\0');
}

static void on_row(int terminator, void *context)
{
    (void)terminator;
    ((CsvReader *)context)->row_ended = true;
}

void csv_begin_row(CsvReader *reader, Quoting quoting)
{
    if (!reader->row_ended || quoting != reader->quoting) {
        csv_fini(&reader->parser, NULL, NULL, NULL);
        csv_set_opts(&reader->parser, CSV_REPALL_NL | (quoting == QUOTES_STRICT ? CSV_STRICT : 0));
        csv_set_quote(&reader->parser, quoting == QUOTES_NONE ? '\0' : '"');
    }
    g_string_truncate(reader->cells, 0);
    g_array_set_size(reader->starts, 0);
    reader->quoting = quoting;
    reader->row_ended = false;
}

bool csv_feed(CsvReader *reader, const char *line)
{
    const size_t length = strlen(line);
    reader->line = line;
    return csv_parse(&reader->parser, line, length, on_cell, on_row, reader) == length &&
           csv_parse(&reader->parser, "\n", 1, on_cell, on_row, reader) == 1;
}

guint csv_split(CsvReader *reader, const char *line, Quoting quoting)
{
    csv_begin_row(reader, quoting);
    csv_feed(reader, line);
    return reader->row_ended ? reader->starts->len : 0;
}

size_t csv_count(const char *text, char wanted)
{
    size_t count = 0;
    for (; *text; text++)
        count += *text == wanted;
    return count;
}

bool csv_leaves_cell_open(const char *text)
{
    bool open = false;
    for (bool at_start = true; *text; text++) {
        if (*text == '"' && open && text[1] == '"')
            text++;
        else if (*text == '"')
            open = !open && at_start;
        at_start = !open && (strchr(csv_delimiters, *text) || (at_start && *text == ' '));
    }
    return open;
}
