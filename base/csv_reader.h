/* What the files of the CSV reader share. Other code includes csv.h.
 *
 *   csv_tables.c  opens a file, and chooses among its tables
 *   csv_header.c  finds the header by the names of its columns
 *   csv_guess.c   finds the delimiter and the header without them
 *   csv_split.c   splits lines into cells
 *   csv.c         reads the rows */
#pragma once

#include <csv.h>

#include "base/csv.h"
#include "base/table_file.h"
#include "base/text_reader.h"

enum { LONGEST_ROW = LONGEST_LINE, MOST_COLUMNS = 16384 /* as in a spreadsheet */ };

extern const char csv_delimiters[];

/* How a line's quotation marks are taken. */
typedef enum {
    QUOTES_STRICT, /* RFC 4180 */
    QUOTES_LOOSE,  /* a mark inside a cell is ordinary text, as in 5'10" */
    QUOTES_NONE,   /* every mark is ordinary text, as in "HELP" SAID CALLER */
} Quoting;

typedef struct {
    GPtrArray *names;
    GPtrArray *keys; /* the names as they are compared */
    char delimiter;
    Place place;
    size_t missing; /* how many of the required columns it lacks */
    bool numbered;  /* the table has no header, so its rows may be of any width */
} Header;

struct CsvReader {
    TableFile *file; /* NULL while the table is only being tried */
    TextReader *text;
    bool is_sheet;
    const char *delimiters; /* those that the table may have */
    GArray *required;       /* int: the indexes of the required columns */
    guint widest;           /* the most cells in any row so far */
    unsigned last_line;     /* of the last row that held anything */
    Problems *problems;
    struct csv_parser parser;
    Quoting quoting;
    Header *header;
    GString *cells;         /* the row's cells, each ended by NUL */
    GArray *starts;         /* guint: where each cell begins in `cells` */
    const char *line;       /* the last line read, to work out a column from */
    const char *read_ahead; /* the line after the header, until it is taken as a row */
    unsigned first_line;    /* of the current row */
    bool row_ended, warned_of_quote;
};

/* A reader that has yet to look for its header. Reports why if it returns NULL. */
CsvReader *csv_reader_new(TableFile *file, guint index, Problems *problems);

void csv_begin_row(CsvReader *reader, Quoting quoting);
/* Adds a line to the row. False if a quotation mark is out of place. */
bool csv_feed(CsvReader *reader, const char *line);
/* Starts a row with this line. Returns the number of cells, or 0 if the row is not complete. */
guint csv_split(CsvReader *reader, const char *line, Quoting quoting);
/* Whether a cell begins with a quotation mark that the text does not close. */
bool csv_leaves_cell_open(const char *text);
/* How often a character occurs in the text. */
size_t csv_count(const char *text, char wanted);

/* Sets reader->header to the likeliest one, or leaves it NULL if the table is empty. Returns false,
 * with the reason reported, if the table cannot be read. */
bool csv_search_for_header(CsvReader *reader, const CsvRequest *request);
/* Fails, with the reason reported, unless the header has each required column once. */
CsvStatus csv_check_header(CsvReader *reader, const CsvRequest *request);
void csv_header_free(Header *header);
/* A name in the form in which names are compared. */
char *csv_key_of(const char *name);

typedef struct {
    char delimiter;
    guint columns;        /* 0 if the lines are empty */
    unsigned header_line; /* 0 if there seems to be no header */
} CsvGuess;

CsvGuess csv_guess(CsvReader *reader, Words lines);
bool csv_is_date(const char *cell);
