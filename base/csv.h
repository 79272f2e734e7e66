/* Reads CSV as spreadsheets and open-data portals save it, and writes CSV that is safe to open.
 *
 * Cells may be separated by commas, semicolons, tabs or bars. A file may have a title above its
 * header, empty rows, and column names in any case. A sheet of a workbook, and a table inside a
 * gzip file or a zip archive, are read just as a CSV file is. */
#pragma once

#include "base/problems.h"
#include "base/words.h"

typedef struct CsvReader CsvReader;

typedef struct {
    const char *path;
    Place named_at; /* where the user named the file */
    /* The header is the line that has all of these. If this is NULL, it is the fullest of the first
     * lines that has no number or date in it; and if there is no such line, there is no header. */
    Words required;
    const char *table; /* a sheet or a member; NULL for the only one that has the columns */
    bool headerless;   /* every line is a row, and the columns are named "1", "2" and so on */
    bool offers_keys;  /* an error may suggest a log's keys `sheet` and `header` */
} CsvRequest;

/* Finds the table and its header. Otherwise reports why and returns NULL. Later faults go to
 * `problems` as well. */
CsvReader *csv_reader_request(const CsvRequest *request, Problems *problems);
/* The same, for the usual request. */
CsvReader *csv_reader_open(const char *path, Words required, Place named_at, Problems *problems);
typedef enum {
    CSV_OPENED,
    CSV_LACKS_COLUMN, /* there is a header, but not with all the required names */
    CSV_UNREADABLE,   /* for any other reason, such as a line that passes a limit */
} CsvStatus;

/* What would come of the request. Nothing is reported. */
CsvStatus csv_try(const CsvRequest *request);
/* The names of a file's tables, for CsvRequest.table. A file that is itself the table gives one
 * empty name. Returns NULL after an error. */
GStrv csv_list_tables(const char *path, Place named_at, Problems *problems);
void csv_reader_free(CsvReader *reader);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CsvReader, csv_reader_free)

/* The column's index, or -1. Case, spaces and underscores in a name do not matter. */
int csv_reader_column(const CsvReader *reader, const char *name);
Words csv_reader_header(const CsvReader *reader);
/* False if the columns are named by number. */
bool csv_reader_has_header(const CsvReader *reader);
/* Whether the table is a sheet of a workbook, whose numbers and dates are never ambiguous. */
bool csv_reader_is_sheet(const CsvReader *reader);
char csv_reader_delimiter(const CsvReader *reader);
Place csv_reader_header_place(const CsvReader *reader);
/* Moves to the next row that holds anything. A malformed row is reported and passed over. */
bool csv_reader_next(CsvReader *reader);
/* The cell without the spaces around it. It is empty for column -1, or if the row is too short. */
const char *csv_reader_cell(const CsvReader *reader, int column);
/* A hash of all the row's cells, long enough that different rows do not share one. */
uint64_t csv_reader_row_hash(const CsvReader *reader);
/* How much of the file has been read, from 0 to 1. */
double csv_reader_share(const CsvReader *reader);
/* The line on which the row begins. */
unsigned csv_reader_line(const CsvReader *reader);
Place csv_reader_place(const CsvReader *reader, int column);

/* A spreadsheet may save 99 as 99.0 or 9.9E+01. This returns the plain digits, which are kept in
 * `room`. It returns the cell itself where the value is in doubt: 1.000 may be a thousand, and
 * 1.2E+04 may have been rounded. */
const char *csv_plain_number(const char *cell, Label *room);
/* Whether the cell has the form 2.06E+09. */
bool csv_has_exponent(const char *cell);

/* Writes users' text as one cell: quoted if need be, and never taken for a formula.
 * On a terminal, control characters are escaped. */
void csv_write_text(FILE *stream, const char *text);
