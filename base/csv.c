#include "base/csv.h"

#include <csv.h>
#include <string.h>

#include "base/error.h"
#include "base/text_reader.h"

enum { HEADER_WITHIN_LINES = 50, LONGEST_ROW = LONGEST_LINE, MOST_LINES = 50000000 };
enum { MOST_COLUMNS = 16384 /* as in a spreadsheet */, LONGEST_NAME = 1000 };

static const char delimiters[] = ",;\t|";

/* How a line's quotation marks are taken. */
typedef enum {
    QUOTES_STRICT, /* RFC 4180 */
    QUOTES_LOOSE,  /* one inside a cell is a letter like any other, as in 5'10" */
    QUOTES_NONE,   /* so is one at the start of a cell, as in "HELP" SAID CALLER */
} Quoting;

typedef struct {
    GPtrArray *names;
    GPtrArray *keys; /* the names as they are compared */
    char delimiter;
    Place place;
    size_t found; /* of the required columns */
} Header;

struct CsvReader {
    TextReader *text;
    Problems *problems;
    struct csv_parser parser;
    Quoting quoting;
    Header *header;
    GString *cells; /* the row's cells, each ended by NUL */
    GArray *starts;
    const char *line; /* the last line read, to work out a column from */
    const char *held; /* read to see that the header was the header, and not yet taken */
    unsigned first_line;
    bool row_ended, warned_of_quote;
};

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

static void begin_row(CsvReader *reader, Quoting quoting)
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

/* False if a quotation mark is out of place. */
static bool feed(CsvReader *reader, const char *line)
{
    const size_t length = strlen(line);
    reader->line = line;
    return csv_parse(&reader->parser, line, length, on_cell, on_row, reader) == length &&
           csv_parse(&reader->parser, "\n", 1, on_cell, on_row, reader) == 1;
}

/* How many cells the line has, or 0 if it is no whole row. */
static guint split(CsvReader *reader, const char *line, Quoting quoting)
{
    begin_row(reader, quoting);
    feed(reader, line);
    return reader->row_ended ? reader->starts->len : 0;
}

static size_t count_of(const char *text, char wanted)
{
    size_t count = 0;
    for (; *text; text++)
        count += *text == wanted;
    return count;
}

static char *key_of(const char *name)
{
    /* Composing takes time by the square of the length. */
    if (strlen(name) > LONGEST_NAME)
        return g_strdup(name);
    g_autofree char *composed = words_compose(name);
    g_autofree char *folded = g_strdelimit(g_utf8_casefold(composed, -1), "_-", ' ');
    return words_tidy(folded);
}

static int find_column(const Header *header, const char *name, guint from)
{
    g_autofree char *key = key_of(name);
    for (guint i = from; i < header->keys->len; i++) {
        if (strcmp(g_ptr_array_index(header->keys, i), key) == 0)
            return (int)i;
    }
    return -1;
}

static void header_free(Header *header)
{
    g_ptr_array_unref(header->names);
    g_ptr_array_unref(header->keys);
    g_free(header);
}

static Header *split_header(CsvReader *reader, const char *line, char delimiter, Words required)
{
    csv_set_delim(&reader->parser, (unsigned char)delimiter);
    const guint count = split(reader, line, QUOTES_LOOSE);
    Header *header = g_new(Header, 1);
    *header = (Header){g_ptr_array_new_null_terminated(1, g_free, TRUE),
                       g_ptr_array_new_with_free_func(g_free), delimiter,
                       text_reader_place(reader->text)};
    for (guint i = 0; i < count; i++) {
        g_ptr_array_add(header->names, g_strdup(csv_reader_cell(reader, (int)i)));
        g_ptr_array_add(header->keys, key_of(csv_reader_cell(reader, (int)i)));
    }
    for (size_t i = 0; required[i]; i++)
        header->found += find_column(header, required[i], 0) >= 0;
    return header;
}

/* Keeps the likelier of the two in `*best`, and frees the other. */
static void keep_likelier(Header **best, Header *other)
{
    const bool better = !*best || other->found > (*best)->found ||
                        (other->found == (*best)->found && other->names->len > (*best)->names->len);
    Header *loser = better ? *best : other;
    *best = better ? other : *best;
    g_clear_pointer(&loser, header_free);
}

static Header *read_as_header(CsvReader *reader, const char *line, Words required, GError **error)
{
    Header *best = NULL;
    for (const char *delimiter = delimiters; *delimiter; delimiter++) {
        if (count_of(line, *delimiter) < MOST_COLUMNS)
            keep_likelier(&best, split_header(reader, line, *delimiter, required));
        else if (!*error && !reader->held)
            fail_input(error, "found more than 16,384 columns, which is the limit");
    }
    return best;
}

/* Reports each column that the likeliest header lacks or has twice. */
static bool check_header(CsvReader *reader, Words required)
{
    const Header *header = reader->header;
    const size_t errors = problems_error_count(reader->problems);
    for (size_t i = 0; required[i]; i++) {
        const int column = find_column(header, required[i], 0);
        if (column < 0) {
            g_autofree char *hint = words_suggest(csv_reader_header(reader), required[i]);
            problems_error(reader->problems, header->place,
                           "the header has no column '%s'; add it, or name another; %s",
                           required[i], hint);
        } else if (find_column(header, required[i], (guint)column + 1) >= 0) {
            problems_error(reader->problems, header->place,
                           "the header has two columns '%s'; rename one of them", required[i]);
        }
    }
    return problems_error_count(reader->problems) == errors;
}

/* Whether a cell begins with a quotation mark that the text does not close. */
static bool leaves_cell_open(const char *text)
{
    bool open = false;
    for (bool at_start = true; *text; text++) {
        if (*text == '"' && open && text[1] == '"')
            text++;
        else if (*text == '"')
            open = !open && at_start;
        at_start = !open && (strchr(delimiters, *text) || (at_start && *text == ' '));
    }
    return open;
}

/* A name may have line breaks in it. Returns the line, or all the lines whose quotes it closes. */
static const char *join_quoted(GString *joined, const char *line)
{
    if (joined->len > LONGEST_ROW || !leaves_cell_open(joined->str))
        g_string_truncate(joined, 0);
    g_string_append_printf(joined, "%s ", line);
    return leaves_cell_open(joined->str) ? line : joined->str;
}

static bool has_figure_for_a_name(const Header *header)
{
    for (guint i = 0; i < header->names->len; i++) {
        if (g_ascii_isdigit(*(const char *)header->names->pdata[i]))
            return true;
    }
    return false;
}

/* The header is the first line that has every required name, unless the next has them too and no
 * figures: a title such as "Sorted by:,Time" may mention a column. */
static bool find_header(CsvReader *reader, Words required)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GString) joined = g_string_new(NULL);
    size_t wanted = 0;
    while (required[wanted])
        wanted++;
    for (int i = 0; !error && !reader->held; i++) {
        const bool have_one = reader->header && reader->header->found == wanted;
        const bool in_reach = i < HEADER_WITHIN_LINES + have_one;
        const char *line = in_reach ? text_reader_next(reader->text, &error) : NULL;
        if (!line)
            break;
        if (!line[strspn(line, ",;\t| ")])
            continue;
        reader->held = have_one ? line : NULL;
        Header *header =
            read_as_header(reader, have_one ? line : join_quoted(joined, line), required, &error);
        if (!header)
            continue;
        if (have_one && header->found == wanted && !has_figure_for_a_name(header)) {
            reader->held = NULL;
            g_clear_pointer(&reader->header, header_free);
        }
        if (reader->held)
            header_free(header);
        else
            keep_likelier(&reader->header, header);
    }
    const Place place = text_reader_place(reader->text);
    if (error)
        problems_take(reader->problems, place, NULL, &error);
    else if (!reader->header)
        problems_error(reader->problems, (Place){place.file, 1, 1},
                       "the file is empty; expected a header with the column '%s'", required[0]);
    else if (check_header(reader, required))
        return true;
    return false;
}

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
    if (!find_header(reader, required)) {
        csv_reader_free(reader);
        return NULL;
    }
    csv_set_delim(&reader->parser, (unsigned char)reader->header->delimiter);
    return reader;
}

void csv_reader_free(CsvReader *reader)
{
    csv_free(&reader->parser);
    g_clear_pointer(&reader->header, header_free);
    g_string_free(reader->cells, TRUE);
    g_array_unref(reader->starts);
    text_reader_free(reader->text);
    g_free(reader);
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
    const guint columns = reader->header->names->len, unquoted = split(reader, line, QUOTES_NONE);
    const guint loose = split(reader, line, QUOTES_LOOSE);
    if (loose ? loose == unquoted || (loose >= columns && is_blank_from(reader, columns))
              : leaves_cell_open(line))
        return true;
    return unquoted == columns && split(reader, line, QUOTES_NONE);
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
    return (!*after || *after == reader->header->delimiter) && feed(reader, line);
}

/* Two stray quotation marks make one cell of all the rows between them. */
static void watch_for_lost_row(CsvReader *reader, const char *line)
{
    const guint columns = reader->header->names->len;
    if (reader->warned_of_quote || columns < 2 ||
        count_of(line, reader->header->delimiter) + 1 < columns)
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
    begin_row(reader, QUOTES_STRICT);
    reader->first_line = text_reader_place(reader->text).line + !reader->held;
    while (!reader->row_ended && !spoilt && size <= LONGEST_ROW) {
        const char *line =
            reader->held ? g_steal_pointer(&reader->held) : text_reader_next(reader->text, &error);
        if (!line)
            break;
        spoilt = size > 0 ? !continue_cell(reader, line)
                          : !feed(reader, line) && !split_leniently(reader, line);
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
