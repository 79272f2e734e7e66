#include "base/csv.h"

#include <csv.h>
#include <string.h>
#include <unistd.h>

#include "base/text_reader.h"

#define FIGURES "0123456789"

enum { HEADER_WITHIN_LINES = 50, LONGEST_ROW = LONGEST_LINE, MOST_LINES = 50000000 };

static const char delimiters[] = ",;\t|";

struct CsvReader {
    TextReader *text;
    Problems *problems;
    struct csv_parser parser;
    GPtrArray *header;
    GString *cells; /* the row's cells, each ended by NUL */
    GArray *starts;
    const char *line; /* the last line read, to work out a column from */
    unsigned first_line;
    bool row_ended;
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

static void begin_row(CsvReader *reader)
{
    g_string_truncate(reader->cells, 0);
    g_array_set_size(reader->starts, 0);
    reader->row_ended = false;
}

static void feed(CsvReader *reader, const char *line)
{
    reader->line = line;
    csv_parse(&reader->parser, line, strlen(line), on_cell, on_row, reader);
    csv_parse(&reader->parser, "\n", 1, on_cell, on_row, reader);
}

static bool same_name(const char *a, const char *b)
{
    g_autofree char *left = g_strdelimit(g_utf8_casefold(a, -1), "_-", ' ');
    g_autofree char *right = g_strdelimit(g_utf8_casefold(b, -1), "_-", ' ');
    return g_utf8_collate(left, right) == 0;
}

static int find_column(const GPtrArray *header, const char *name, guint from)
{
    for (guint i = from; i < header->len; i++) {
        if (same_name(g_ptr_array_index(header, i), name))
            return (int)i;
    }
    return -1;
}

static GPtrArray *split_header(CsvReader *reader, const char *line, char delimiter)
{
    csv_set_delim(&reader->parser, (unsigned char)delimiter);
    begin_row(reader);
    feed(reader, line);
    csv_fini(&reader->parser, NULL, NULL, NULL);
    GPtrArray *names = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    for (guint i = 0; i < reader->starts->len; i++)
        g_ptr_array_add(names, g_strdup(csv_reader_cell(reader, (int)i)));
    return names;
}

/* Reports each column that the likeliest header lacks or has twice. */
static bool check_header(CsvReader *reader, Words required, Place place)
{
    const size_t errors = problems_error_count(reader->problems);
    for (size_t i = 0; required[i]; i++) {
        const int column = find_column(reader->header, required[i], 0);
        if (column < 0) {
            g_autofree char *hint = words_suggest((Words)reader->header->pdata, required[i]);
            problems_error(reader->problems, place,
                           "the header has no column '%s'; add it, or name another; %s",
                           required[i], hint);
        } else if (find_column(reader->header, required[i], (guint)column + 1) >= 0) {
            problems_error(reader->problems, place,
                           "the header has two columns '%s'; rename one of them", required[i]);
        }
    }
    return problems_error_count(reader->problems) == errors;
}

static bool find_header(CsvReader *reader, Words required)
{
    g_autoptr(GError) error = NULL;
    Place place = text_reader_place(reader->text);
    size_t best = 0;
    for (int i = 0; i < HEADER_WITHIN_LINES; i++) {
        const char *line = text_reader_next(reader->text, &error);
        for (const char *delimiter = delimiters; line && *delimiter; delimiter++) {
            g_autoptr(GPtrArray) names = split_header(reader, line, *delimiter);
            size_t found = 0, wanted = 0;
            for (; required[wanted]; wanted++)
                found += find_column(names, required[wanted], 0) >= 0;
            const size_t score = found * LONGEST_LINE + names->len;
            if (score <= best)
                continue;
            best = score;
            place = text_reader_place(reader->text);
            g_clear_pointer(&reader->header, g_ptr_array_unref);
            reader->header = g_steal_pointer(&names);
            if (found == wanted)
                return check_header(reader, required, place);
        }
        if (!line)
            break;
    }
    if (error)
        problems_take(reader->problems, text_reader_place(reader->text), NULL, &error);
    else if (reader->header)
        check_header(reader, required, place);
    else
        problems_error(reader->problems, (Place){place.file, 1, 1},
                       "the file is empty; expected a header with the column '%s'", required[0]);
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
    if (find_header(reader, required))
        return reader;
    csv_reader_free(reader);
    return NULL;
}

void csv_reader_free(CsvReader *reader)
{
    csv_free(&reader->parser);
    g_clear_pointer(&reader->header, g_ptr_array_unref);
    g_string_free(reader->cells, TRUE);
    g_array_unref(reader->starts);
    text_reader_free(reader->text);
    g_free(reader);
}

int csv_reader_column(const CsvReader *reader, const char *name)
{
    return find_column(reader->header, name, 0);
}

static bool read_row(CsvReader *reader)
{
    GError *error = NULL;
    size_t size = 0;
    begin_row(reader);
    reader->first_line = text_reader_place(reader->text).line + 1;
    while (!reader->row_ended && size <= LONGEST_ROW) {
        const char *line = text_reader_next(reader->text, &error);
        if (!line)
            break;
        feed(reader, line);
        size += strlen(line) + 1;
    }
    if (error)
        problems_take(reader->problems, text_reader_place(reader->text), NULL, &error);
    else if (size > 0 && reader->first_line > MOST_LINES)
        problems_error(reader->problems, csv_reader_place(reader, 0),
                       "the file passes the limit of 50,000,000 lines; use a part of it");
    else if (!reader->row_ended && size > 0)
        problems_error(reader->problems, csv_reader_place(reader, 0),
                       "a quotation mark in this row is never closed%s; close it or remove it",
                       size > LONGEST_ROW ? " within 1 MiB, which is the limit" : "");
    return reader->row_ended && reader->first_line <= MOST_LINES;
}

static bool is_blank_from(const CsvReader *reader, guint column)
{
    for (; column < reader->starts->len; column++) {
        if (*csv_reader_cell(reader, (int)column))
            return false;
    }
    return true;
}

bool csv_reader_next(CsvReader *reader)
{
    while (read_row(reader)) {
        if (!is_blank_from(reader, reader->header->len))
            problems_error(reader->problems, csv_reader_place(reader, (int)reader->header->len),
                           "found %u cells under a header of %u; quote a cell that holds a '%c'",
                           reader->starts->len, reader->header->len,
                           csv_get_delim(&reader->parser));
        else if (!is_blank_from(reader, 0))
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
        column -= !quoted && *at == (char)reader->parser.delim_char;
        place.column++;
    }
    return place;
}

typedef struct {
    size_t whole, decimals; /* counts of figures */
    const char *rest;
} Mantissa;

static Mantissa mantissa_of(const char *cell)
{
    const size_t whole = strspn(cell, FIGURES);
    const bool has_point = cell[whole] == '.' || cell[whole] == ',';
    const size_t decimals = has_point ? strspn(cell + whole + 1, FIGURES) : 0;
    return (Mantissa){whole, decimals, cell + whole + (decimals ? 1 + decimals : 0)};
}

bool csv_has_exponent(const char *cell)
{
    const Mantissa mantissa = mantissa_of(cell);
    return mantissa.whole == 1 && g_ascii_strncasecmp(mantissa.rest, "E+", 2) == 0 &&
           whole_parse(mantissa.rest + 2, 0, 99, &(uint64_t){0}, NULL);
}

const char *csv_plain_number(const char *cell, Label *room)
{
    const Mantissa mantissa = mantissa_of(cell);
    if (mantissa.whole == 0 || !cell[mantissa.whole] || strlen(cell) >= sizeof room->text)
        return cell;
    const bool scientific = csv_has_exponent(cell);
    const size_t shift = scientific ? g_ascii_strtoull(mantissa.rest + 2, NULL, 10) : 0;
    if (scientific ? shift > mantissa.decimals : *mantissa.rest || mantissa.decimals == 3)
        return cell;
    const char *decimals = mantissa.rest - mantissa.decimals;
    size_t kept = mantissa.decimals;
    while (kept > shift && decimals[kept - 1] == '0')
        kept--;
    g_snprintf(room->text, sizeof room->text, "%.*s%.*s%s%.*s", (int)mantissa.whole, cell,
               (int)shift, decimals, kept > shift ? "." : "", (int)(kept - shift),
               decimals + shift);
    return room->text;
}

static bool is_plain(const char *text)
{
    while (g_ascii_isprint(*text))
        text++;
    return !*text;
}

void csv_write_text(FILE *stream, const char *text)
{
    g_autofree char *safe = !is_plain(text) && isatty(fileno(stream)) ? printable(text) : NULL;
    text = safe ? safe : text;
    const bool formula = *text && strchr("=+-@\t\r", *text);
    if (!formula && !strpbrk(text, ",;\"\r\n")) {
        fputs(text, stream);
        return;
    }
    g_autofree char *cell = g_strconcat(formula ? "'" : "", text, NULL);
    csv_fwrite(stream, cell, strlen(cell));
}
