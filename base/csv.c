/* Reads the rows of a CSV file. A row that breaks the rules of quoting is accepted where its
 * meaning is clear, and reported where it is not. */
#include "base/csv_reader.h"

#include <string.h>

#include "base/workbook/workbook.h"

enum { MOST_LINES = 50000000, ROWS_IN_SHEET = 1048576, ROWS_IN_OLD_SHEET = 65536 };

CsvReader *csv_reader_new(TableFile *file, guint index, Problems *problems)
{
    GError *error = NULL;
    g_autofree char *name = table_file_describe(file, index);
    ByteSource *source = table_file_read(file, index, problems, &error);
    if (!source) {
        problems_take(problems, (Place){.file = name}, NULL, &error);
        return NULL;
    }
    CsvReader *reader = g_new0(CsvReader, 1);
    reader->text = text_reader_new(source, name);
    text_reader_warn_to(reader->text, problems);
    reader->is_sheet = table_file_entry(file, index)->is_sheet;
    reader->delimiters = reader->is_sheet ? "," : csv_delimiters;
    reader->required = g_array_new(FALSE, FALSE, sizeof(int));
    reader->problems = problems;
    reader->cells = g_string_new(NULL);
    reader->starts = g_array_new(FALSE, FALSE, sizeof(guint));
    csv_init(&reader->parser, CSV_REPALL_NL);
    /* libcsv grows its buffer by 128 bytes at a time, which would copy a long cell thousands of
     * times. */
    csv_set_blk_size(&reader->parser, LONGEST_ROW / 16);
    return reader;
}

void csv_reader_free(CsvReader *reader)
{
    csv_free(&reader->parser);
    g_clear_pointer(&reader->header, csv_header_free);
    g_string_free(reader->cells, TRUE);
    g_array_unref(reader->starts);
    g_array_unref(reader->required);
    text_reader_free(reader->text);
    g_clear_pointer(&reader->file, table_file_free);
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

/* Splits a line that breaks the rules of quoting, and returns false if its meaning is not clear. */
static bool split_leniently(CsvReader *reader, const char *line)
{
    const guint columns = reader->header->names->len;
    const guint cells_ignoring_quotes = csv_split(reader, line, QUOTES_NONE);
    const guint cells = csv_split(reader, line, QUOTES_LOOSE);
    /* The line may end inside a quoted cell, which the next line continues. */
    if (cells == 0 && csv_leaves_cell_open(line))
        return true;
    const bool quotes_do_not_matter = cells > 0 && cells == cells_ignoring_quotes;
    const bool fills_the_columns = cells >= columns && is_blank_from(reader, columns);
    if (quotes_do_not_matter || fills_the_columns)
        return true;
    if (cells_ignoring_quotes != columns)
        return false;
    return csv_split(reader, line, QUOTES_NONE) > 0;
}

/* Adds a line to a quoted cell that an earlier line began. Returns false if the quotation mark that
 * should end the cell is followed by more text. */
static bool continue_cell(CsvReader *reader, const char *line)
{
    reader->quoting = QUOTES_LOOSE;
    csv_set_opts(&reader->parser, CSV_REPALL_NL);
    const char *quote = strchr(line, '"');
    while (quote && quote[1] == '"')
        quote = strchr(quote + 2, '"');
    if (quote) {
        const char *after = quote + 1 + strspn(quote + 1, " ");
        if (*after && *after != reader->header->delimiter)
            return false;
    }
    return csv_feed(reader, line);
}

/* Two stray quotation marks make one cell of all the rows between them. */
static void warn_of_swallowed_row(CsvReader *reader, const char *line)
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

/* Adds a line to the row. Returns false if a quotation mark is out of place. */
static bool add_line(CsvReader *reader, const char *line, bool is_first)
{
    if (is_first) {
        if (csv_feed(reader, line))
            return true;
        return split_leniently(reader, line);
    }
    if (!continue_cell(reader, line))
        return false;
    warn_of_swallowed_row(reader, line);
    return true;
}

static const char *next_line(CsvReader *reader, GError **error)
{
    if (reader->read_ahead)
        return g_steal_pointer(&reader->read_ahead);
    return text_reader_next(reader->text, error);
}

/* Returns false at the end of the file, or where no more of it can be read. A malformed row is
 * reported, and comes back with no cells. */
static bool read_row(CsvReader *reader)
{
    GError *error = NULL;
    size_t size = 0;
    bool malformed = false;
    csv_begin_row(reader, QUOTES_STRICT);
    reader->first_line = text_reader_place(reader->text).line;
    if (!reader->read_ahead)
        reader->first_line++;
    while (!reader->row_ended && !malformed && size <= LONGEST_ROW) {
        const char *line = next_line(reader, &error);
        if (!line)
            break;
        malformed = !add_line(reader, line, size == 0);
        size += strlen(line) + 1;
    }

    if (error) {
        problems_take(reader->problems, text_reader_place(reader->text), NULL, &error);
    } else if (size > 0 && reader->first_line > MOST_LINES) {
        problems_error(reader->problems, csv_reader_place(reader, 0),
                       "the file passes the limit of 50,000,000 lines; use a part of it");
    } else if (malformed) {
        problems_error(reader->problems, csv_reader_place(reader, 0),
                       "a quotation mark in this row is out of place; remove it, or put the whole "
                       "cell in quotation marks and double those inside it");
        g_array_set_size(reader->starts, 0);
    } else if (!reader->row_ended && size > 0) {
        problems_error(reader->problems, csv_reader_place(reader, 0),
                       "a quotation mark in this row is never closed%s; close it or remove it",
                       size > LONGEST_ROW ? " within 1 MiB, which is the limit" : "");
    }
    return (reader->row_ended || malformed) && reader->first_line <= MOST_LINES;
}

static bool is_dashes(const char *cell)
{
    const size_t dashes = strspn(cell, "-");
    return dashes >= 2 && cell[dashes] == '\0';
}

/* Files that were joined repeat their header, and some programs put a line of dashes under it. */
static bool is_header_or_rule(const CsvReader *reader)
{
    Words names = csv_reader_header(reader);
    for (int column = 0; names[column]; column++) {
        const char *cell = csv_reader_cell(reader, column);
        if (strcmp(cell, names[column]) != 0 && !is_dashes(cell))
            return false;
    }
    return true;
}

/* How many of the row's cells belong to the table. A sheet may have remarks beside its table. */
static guint cells_in_table(const CsvReader *reader)
{
    if (reader->is_sheet && !reader->header->numbered)
        return MIN(reader->starts->len, reader->header->names->len);
    return reader->starts->len;
}

static bool check_calculated(CsvReader *reader)
{
    for (guint i = 0; reader->is_sheet && i < reader->required->len; i++) {
        const int column = g_array_index(reader->required, int, i);
        if (strcmp(csv_reader_cell(reader, column), CELL_NOT_CALCULATED) != 0)
            continue;
        problems_error(reader->problems, csv_reader_place(reader, column),
                       "found a formula with no saved result; open the workbook in a spreadsheet, "
                       "recalculate it and save it again");
        return false;
    }
    return true;
}

/* Whether the row is one of the table's own. If it is malformed, that is reported. */
static bool accept_row(CsvReader *reader)
{
    const guint columns = reader->header->names->len;
    g_array_set_size(reader->starts, cells_in_table(reader));
    if (is_blank_from(reader, 0))
        return false;
    reader->widest = MAX(reader->widest, reader->starts->len);
    reader->last_line = reader->first_line;
    if (reader->header->numbered)
        return check_calculated(reader);
    if (!is_blank_from(reader, columns)) {
        problems_error(reader->problems, csv_reader_place(reader, (int)columns),
                       "found %u cells under a header of %u; quote a cell that holds a '%c'",
                       reader->starts->len, columns, reader->header->delimiter);
        return false;
    }
    return !is_header_or_rule(reader) && check_calculated(reader);
}

/* Reports what can be known only when every row has been read. */
static void check_whole_table(CsvReader *reader)
{
    const Place end = {text_reader_place(reader->text).file, reader->last_line, 1};
    if (end.line == ROWS_IN_SHEET || end.line == ROWS_IN_OLD_SHEET)
        problems_warn(reader->problems, end,
                      "the table ends at the last row that a spreadsheet can hold, so it may have "
                      "been cut short; if so, export it again as CSV");
    for (guint i = 0; reader->header->numbered && i < reader->required->len; i++) {
        const int number = g_array_index(reader->required, int, i) + 1;
        if ((guint)number > reader->widest)
            problems_error(reader->problems, reader->header->place,
                           "there is no column %d; the widest row has %u", number, reader->widest);
    }
}

bool csv_reader_next(CsvReader *reader)
{
    while (read_row(reader)) {
        if (accept_row(reader))
            return true;
    }
    check_whole_table(reader);
    return false;
}

/* FNV-1a. Empty cells at the end of the row make no difference. */
uint64_t csv_reader_row_hash(const CsvReader *reader)
{
    size_t length = reader->cells->len;
    while (length > 0 && reader->cells->str[length - 1] == '\0')
        length--;
    uint64_t hash = UINT64_C(0xCBF29CE484222325);
    for (size_t i = 0; i < length; i++)
        hash = (hash ^ (unsigned char)reader->cells->str[i]) * UINT64_C(0x100000001B3);
    return hash;
}

bool csv_reader_is_sheet(const CsvReader *reader)
{
    return reader->is_sheet;
}

char csv_reader_delimiter(const CsvReader *reader)
{
    return reader->header->delimiter;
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
    const bool is_one_line = reader->row_ended && place.line == reader->first_line;
    place.line = reader->first_line;
    if (reader->is_sheet) {
        place.column = (unsigned)MAX(column, 0) + 1;
        return place;
    }
    /* Only the last line of a row is kept, so a row of several lines is placed at its start. */
    if (!is_one_line)
        return place;
    bool quoted = false;
    int cells_passed = 0;
    for (const char *at = reader->line; cells_passed < column && *at; at = g_utf8_next_char(at)) {
        if (*at == '"')
            quoted = !quoted;
        else if (!quoted && *at == reader->header->delimiter)
            cells_passed++;
        place.column++;
    }
    return place;
}
