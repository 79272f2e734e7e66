/* Which line is the header, what parts its names, and which column has which. */
#include "base/csv_reader.h"

#include <string.h>

#include "base/error.h"

enum {
    HEADER_WITHIN_LINES = 50,
    MOST_COLUMNS = 16384 /* as in a spreadsheet */,
    LONGEST_NAME = 1000
};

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

void csv_header_free(Header *header)
{
    g_ptr_array_unref(header->names);
    g_ptr_array_unref(header->keys);
    g_free(header);
}

static Header *split_header(CsvReader *reader, const char *line, char delimiter, Words required)
{
    csv_set_delim(&reader->parser, (unsigned char)delimiter);
    const guint count = csv_split(reader, line, QUOTES_LOOSE);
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
    g_clear_pointer(&loser, csv_header_free);
}

static Header *read_as_header(CsvReader *reader, const char *line, Words required, GError **error)
{
    Header *best = NULL;
    for (const char *delimiter = csv_delimiters; *delimiter; delimiter++) {
        if (csv_count(line, *delimiter) < MOST_COLUMNS)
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

/* A name may have line breaks in it. Returns the line, or all the lines whose quotes it closes. */
static const char *join_quoted(GString *joined, const char *line)
{
    if (joined->len > LONGEST_ROW || !csv_leaves_cell_open(joined->str))
        g_string_truncate(joined, 0);
    g_string_append_printf(joined, "%s ", line);
    return csv_leaves_cell_open(joined->str) ? line : joined->str;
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
bool csv_find_header(CsvReader *reader, Words required)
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
            g_clear_pointer(&reader->header, csv_header_free);
        }
        if (reader->held)
            csv_header_free(header);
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
