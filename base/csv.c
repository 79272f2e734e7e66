#include "base/csv_reader.h"

#include <string.h>

enum { MOST_LINES = 50000000 };

CsvReader *csv_reader_open(const char *path, Words required, Place named_at, Problems *problems)
{
    GError *error = NULL;
    TextReader *text = text_reader_open(path, &error);
    if (!text) {
        problems_take(problems, named_at, NULL, &error);
        return NULL;
    }
    CsvReader *reader = g_new0(CsvReader, 1);
    text_reader_warn_to(text, problems);
    reader->text = text;
    reader->problems = problems;
    reader->cells = g_string_new(NULL);
    reader->starts = g_array_new(FALSE, FALSE, sizeof(guint));
    csv_init(&reader->parser, CSV_REPALL_NL);
    /* By its usual steps of 128 bytes, a long cell would be copied thousands of times. */
    csv_set_blk_size(&reader->parser, LONGEST_ROW / 16);
    if (!csv_find_header(reader, required)) {
        csv_reader_free(reader);
        return NULL;
    }
    csv_set_delim(&reader->parser, (unsigned char)reader->header->delimiter);
    return reader;
}

void csv_reader_free(CsvReader *reader)
{
    csv_free(&reader->parser);
    g_clear_pointer(&reader->header, csv_header_free);
    g_string_free(reader->cells, TRUE);
    g_array_unref(reader->starts);
    text_reader_free(reader->text);
    g_free(reader);
}

static bool is_blank_from(const CsvReader *reader, guint column)
{
    for (; column < reader->starts->len; column++) {
        if (*csv_reader_cell(reader, (int)column))
            return false;
    }
    return true;
}

/* A line that breaks the rules of quoting is taken if one way of reading it fills the columns, if
 * its quotation marks make no difference, or if it ends in a cell that is properly begun. */
static bool split_leniently(CsvReader *reader, const char *line)
{
    const guint columns = reader->header->names->len,
                unquoted = csv_split(reader, line, QUOTES_NONE);
    const guint loose = csv_split(reader, line, QUOTES_LOOSE);
    if (loose ? loose == unquoted || (loose >= columns && is_blank_from(reader, columns))
              : csv_leaves_cell_open(line))
        return true;
    return unquoted == columns && csv_split(reader, line, QUOTES_NONE);
}

/* Goes on with a quoted cell. False if the mark that should end it is followed by more text. */
static bool continue_cell(CsvReader *reader, const char *line)
{
    const char *quote = strchr(line, '"');
    while (quote && quote[1] == '"')
        quote = strchr(quote + 2, '"');
    const char *after = quote ? quote + 1 + strspn(quote + 1, " ") : "";
    reader->quoting = QUOTES_LOOSE;
    csv_set_opts(&reader->parser, CSV_REPALL_NL);
    return (!*after || *after == reader->header->delimiter) && csv_feed(reader, line);
}

/* Two stray quotation marks make one cell of all the rows between them. */
static void watch_for_lost_row(CsvReader *reader, const char *line)
{
    const guint columns = reader->header->names->len;
    if (reader->warned_of_quote || columns < 2 ||
        csv_count(line, reader->header->delimiter) + 1 < columns)
        return;
    reader->warned_of_quote = true;
    problems_warn(
        reader->problems, text_reader_place(reader->text),
        "this looks like a row, but is read as part of a quoted cell of line %u; if it is "
        "a row, close that cell's quotation mark",
        reader->first_line);
}

/* False at the end of the file, or of what can be read of it. A spoilt row comes back empty. */
static bool read_row(CsvReader *reader)
{
    GError *error = NULL;
    size_t size = 0;
    bool spoilt = false;
    csv_begin_row(reader, QUOTES_STRICT);
    reader->first_line = text_reader_place(reader->text).line + !reader->held;
    while (!reader->row_ended && !spoilt && size <= LONGEST_ROW) {
        const char *line =
            reader->held ? g_steal_pointer(&reader->held) : text_reader_next(reader->text, &error);
        if (!line)
            break;
        spoilt = size > 0 ? !continue_cell(reader, line)
                          : !csv_feed(reader, line) && !split_leniently(reader, line);
        if (size > 0 && !spoilt)
            watch_for_lost_row(reader, line);
        size += strlen(line) + 1;
    }
    if (error) {
        problems_take(reader->problems, text_reader_place(reader->text), NULL, &error);
    } else if (size > 0 && reader->first_line > MOST_LINES) {
        problems_error(reader->problems, csv_reader_place(reader, 0),
                       "the file passes the limit of 50,000,000 lines; use a part of it");
    } else if (spoilt) {
        problems_error(reader->problems, csv_reader_place(reader, 0),
                       "a quotation mark in this row is out of place; remove it, or put the whole "
                       "cell in quotation marks and double those inside it");
        g_array_set_size(reader->starts, 0);
    } else if (!reader->row_ended && size > 0) {
        problems_error(reader->problems, csv_reader_place(reader, 0),
                       "a quotation mark in this row is never closed%s; close it or remove it",
                       size > LONGEST_ROW ? " within 1 MiB, which is the limit" : "");
    }
    return (reader->row_ended || spoilt) && reader->first_line <= MOST_LINES;
}

/* Files that were joined repeat their header, and some programs rule a line under it. */
static bool is_header_or_rule(const CsvReader *reader)
{
    Words names = csv_reader_header(reader);
    for (int column = 0; names[column]; column++) {
        const char *cell = csv_reader_cell(reader, column);
        if (strcmp(cell, names[column]) != 0 &&
            (!g_str_has_prefix(cell, "--") || cell[strspn(cell, "-")]))
            return false;
    }
    return true;
}

bool csv_reader_next(CsvReader *reader)
{
    while (read_row(reader)) {
        if (!is_blank_from(reader, reader->header->names->len))
            problems_error(
                reader->problems, csv_reader_place(reader, (int)reader->header->names->len),
                "found %u cells under a header of %u; quote a cell that holds a '%c'",
                reader->starts->len, reader->header->names->len, reader->header->delimiter);
        else if (!is_blank_from(reader, 0) && !is_header_or_rule(reader))
            return true;
    }
    return false;
}

const char *csv_reader_cell(const CsvReader *reader, int column)
{
    if (column < 0 || (guint)column >= reader->starts->len)
        return "";
    return reader->cells->str + g_array_index(reader->starts, guint, column);
}

double csv_reader_share(const CsvReader *reader)
{
    return text_reader_share(reader->text);
}

unsigned csv_reader_line(const CsvReader *reader)
{
    return reader->first_line;
}

Place csv_reader_place(const CsvReader *reader, int column)
{
    Place place = text_reader_place(reader->text);
    const bool one_line = reader->row_ended && place.line == reader->first_line;
    place.line = reader->first_line;
    bool quoted = false;
    for (const char *at = reader->line; one_line && column > 0 && *at; at = g_utf8_next_char(at)) {
        quoted ^= *at == '"';
        column -= !quoted && *at == reader->header->delimiter;
        place.column++;
    }
    return place;
}
