/* Finds a CSV file's header and its delimiter, and looks up columns by name. */
#include "base/csv_reader.h"

#include <string.h>

#include "base/error.h"

enum { HEADER_WITHIN_LINES = 50, LONGEST_NAME = 1000 };

char *csv_key_of(const char *name)
{
    /* The time to compose accents grows with the square of the length. */
    if (strlen(name) > LONGEST_NAME)
        return g_strdup(name);
    g_autofree char *composed = words_compose(name);
    g_autofree char *folded = g_strdelimit(g_utf8_casefold(composed, -1), "_-", ' ');
    return words_tidy(folded);
}

static int find_column(const Header *header, const char *name, guint from)
{
    g_autofree char *key = csv_key_of(name);
    for (guint i = from; i < header->keys->len; i++) {
        if (strcmp(g_ptr_array_index(header->keys, i), key) == 0)
            return (int)i;
    }
    return -1;
}

void csv_header_free(Header *header)
{
    g_ptr_array_unref(header->names);
    g_ptr_array_unref(header->keys);
    g_free(header);
}

static Header *header_new(char delimiter, Place place)
{
    Header *header = g_new(Header, 1);
    *header = (Header){.names = g_ptr_array_new_null_terminated(1, g_free, TRUE),
                       .keys = g_ptr_array_new_with_free_func(g_free),
                       .delimiter = delimiter,
                       .place = place};
    return header;
}

static void add_column(Header *header, const char *name)
{
    g_ptr_array_add(header->names, g_strdup(name));
    g_ptr_array_add(header->keys, csv_key_of(name));
}

static void count_missing(Header *header, Words required)
{
    for (size_t i = 0; required && required[i]; i++) {
        if (find_column(header, required[i], 0) < 0)
            header->missing++;
    }
}

static Header *split_header(CsvReader *reader, const char *line, char delimiter, Words required)
{
    csv_set_delim(&reader->parser, (unsigned char)delimiter);
    const guint count = csv_split(reader, line, QUOTES_LOOSE);
    Header *header = header_new(delimiter, text_reader_place(reader->text));
    for (guint i = 0; i < count; i++)
        add_column(header, csv_reader_cell(reader, (int)i));
    count_missing(header, required);
    return header;
}

static bool is_likelier(const Header *header, const Header *other)
{
    if (header->missing != other->missing)
        return header->missing < other->missing;
    return header->names->len > other->names->len;
}

/* Keeps the likelier of the two in `*best`, and frees the other. */
static void keep_likelier(Header **best, Header *candidate)
{
    if (*best && !is_likelier(candidate, *best)) {
        csv_header_free(candidate);
        return;
    }
    g_clear_pointer(best, csv_header_free);
    *best = candidate;
}

/* Tries each delimiter, and returns the likeliest reading of the line. A delimiter that would give
 * too many columns is not tried, and sets the error. Returns NULL if all of them would. */
static Header *read_as_header(CsvReader *reader, const char *line, Words required, GError **error)
{
    Header *best = NULL;
    bool too_wide = false;
    for (const char *delimiter = reader->delimiters; *delimiter; delimiter++) {
        if (csv_count(line, *delimiter) < MOST_COLUMNS)
            keep_likelier(&best, split_header(reader, line, *delimiter, required));
        else
            too_wide = true;
    }
    if (too_wide)
        fail_input(error, "found more than 16,384 columns, which is the limit");
    return best;
}

static bool has_date(const Header *header)
{
    for (guint i = 0; i < header->names->len; i++) {
        if (csv_is_date(g_ptr_array_index(header->names, i)))
            return true;
    }
    return false;
}

/* A row of data that is taken for the header would be lost. A true header may have dates as names
 * too, but a date is not what anyone asks for. */
static bool is_row_of_data(const Header *header, Words required)
{
    for (size_t i = 0; required[i]; i++) {
        if (csv_is_date(required[i]))
            return has_date(header);
    }
    return !required[header->missing] && has_date(header);
}

static void check_column(CsvReader *reader, const char *name)
{
    const Header *header = reader->header;
    const int column = find_column(header, name, 0);
    if (column < 0 && header->numbered) {
        problems_error(reader->problems, header->place,
                       "there is no column '%s'; with no header, columns are named by number, "
                       "from 1",
                       name);
    } else if (column < 0) {
        g_autofree char *hint = words_suggest(csv_reader_header(reader), name);
        problems_error(reader->problems, header->place,
                       "the header has no column '%s'; add it, or name another; %s", name, hint);
    } else if (find_column(header, name, (guint)column + 1) >= 0) {
        problems_error(reader->problems, header->place,
                       "the header has two columns '%s'; rename one of them", name);
    } else {
        g_array_append_val(reader->required, column);
    }
}

CsvStatus csv_check_header(CsvReader *reader, const CsvRequest *request)
{
    const Header *header = reader->header;
    Words required = request->required;
    if (!header) {
        const Place start = {text_reader_place(reader->text).file, 1, 1};
        if (required && !request->headerless)
            problems_error(reader->problems, start,
                           "the file is empty; expected a header with the column '%s'",
                           required[0]);
        else
            problems_error(reader->problems, start, "the file is empty");
        return CSV_UNREADABLE;
    }
    csv_set_delim(&reader->parser, (unsigned char)header->delimiter);
    if (!required)
        return CSV_OPENED;
    if (!header->numbered && is_row_of_data(header, required)) {
        const char *cure = "add a line above it that names the columns";
        if (request->offers_keys)
            cure = "add header: false to the log, and name the columns by number, from 1";
        problems_error(reader->problems, header->place,
                       "found no header with the column '%s', and this line looks like data; if "
                       "the file has no header, %s",
                       required[0], cure);
        return CSV_UNREADABLE;
    }
    const size_t errors = problems_error_count(reader->problems);
    for (size_t i = 0; required[i]; i++)
        check_column(reader, required[i]);
    if (problems_error_count(reader->problems) == errors)
        return CSV_OPENED;
    return header->missing > 0 ? CSV_LACKS_COLUMN : CSV_UNREADABLE;
}

/* A quoted name may have line breaks in it. If this line closes a quotation mark that an earlier
 * one opened, returns those lines joined. Otherwise returns the line itself. */
static const char *join_quoted(GString *joined, const char *line)
{
    if (joined->len > LONGEST_ROW || !csv_leaves_cell_open(joined->str))
        g_string_truncate(joined, 0);
    g_string_append_printf(joined, "%s ", line);
    return csv_leaves_cell_open(joined->str) ? line : joined->str;
}

static bool has_name_beginning_with_digit(const Header *header)
{
    for (guint i = 0; i < header->names->len; i++) {
        if (g_ascii_isdigit(*(const char *)header->names->pdata[i]))
            return true;
    }
    return false;
}

/* A title such as "Sorted by:,Time" may mention the required columns too. So a line that has them
 * all gives way to the next line, if that also has them all and does not look like data. If it does
 * not give way, the next line is kept as the first row. */
static void try_next_line_as_header(CsvReader *reader, const char *line, Words required)
{
    Header *next = read_as_header(reader, line, required, NULL);
    if (next && next->missing == 0 && !has_name_beginning_with_digit(next)) {
        csv_header_free(reader->header);
        reader->header = next;
        return;
    }
    g_clear_pointer(&next, csv_header_free);
    reader->read_ahead = line;
}

/* Leaves in reader->header the first line that has every required name, or else the likeliest. */
static void search_by_names(CsvReader *reader, Words required, GError **error)
{
    g_autoptr(GString) joined = g_string_new(NULL);
    for (int lines_read = 0; !*error && !reader->read_ahead; lines_read++) {
        const bool found = reader->header && reader->header->missing == 0;
        const int most_lines = found ? HEADER_WITHIN_LINES + 1 : HEADER_WITHIN_LINES;
        if (lines_read >= most_lines)
            return;
        const char *line = text_reader_next(reader->text, error);
        if (!line)
            return;
        const bool blank = line[strspn(line, ",;\t| ")] == '\0';
        if (blank)
            continue;
        if (found) {
            try_next_line_as_header(reader, line, required);
            continue;
        }
        Header *candidate = read_as_header(reader, join_quoted(joined, line), required, error);
        if (candidate)
            keep_likelier(&reader->header, candidate);
    }
}

/* A later row may be wider than the first ones, so any column that is asked for is taken to exist.
 * That is checked when all the rows have been read. */
static Header *number_columns(const CsvReader *reader, const CsvGuess *guess, Words required)
{
    uint64_t count = guess->columns;
    for (size_t i = 0; required && required[i]; i++) {
        uint64_t number = 0;
        if (whole_parse(required[i], 1, MOST_COLUMNS, &number, NULL))
            count = MAX(count, number);
    }
    Header *header =
        header_new(guess->delimiter, (Place){text_reader_place(reader->text).file, 1, 1});
    header->numbered = true;
    for (unsigned number = 1; number <= count; number++)
        add_column(header, label_printf("%u", number).text);
    count_missing(header, required);
    return header;
}

static void search_without_names(CsvReader *reader, const CsvRequest *request, GError **error)
{
    g_auto(GStrv) lines = text_reader_preview(reader->text, HEADER_WITHIN_LINES, error);
    if (!lines)
        return;
    const CsvGuess guess = csv_guess(reader, (Words)lines);
    if (guess.columns == 0)
        return;
    if (request->headerless || guess.header_line == 0) {
        reader->header = number_columns(reader, &guess, request->required);
        return;
    }
    const char *line = "";
    for (unsigned i = 0; line && i < guess.header_line; i++)
        line = text_reader_next(reader->text, error);
    if (line)
        reader->header = split_header(reader, line, guess.delimiter, NULL);
}

bool csv_search_for_header(CsvReader *reader, const CsvRequest *request)
{
    GError *error = NULL;
    if (request->required && !request->headerless)
        search_by_names(reader, request->required, &error);
    else
        search_without_names(reader, request, &error);
    if (!error)
        return true;
    problems_take(reader->problems, text_reader_place(reader->text), NULL, &error);
    return false;
}

bool csv_reader_has_header(const CsvReader *reader)
{
    return !reader->header->numbered;
}

int csv_reader_column(const CsvReader *reader, const char *name)
{
    return find_column(reader->header, name, 0);
}

Words csv_reader_header(const CsvReader *reader)
{
    return (Words)reader->header->names->pdata;
}

Place csv_reader_header_place(const CsvReader *reader)
{
    return reader->header->place;
}
