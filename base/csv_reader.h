/* The inside of reading CSV. csv_split.c parts lines into cells, csv_header.c finds the header, and
 * csv.c takes the rows. */
#pragma once

#include <csv.h>

#include "base/csv.h"
#include "base/text_reader.h"

enum { LONGEST_ROW = LONGEST_LINE };

extern const char csv_delimiters[];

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

void csv_begin_row(CsvReader *reader, Quoting quoting);
/* Adds a line to the row. False if a quotation mark is out of place. */
bool csv_feed(CsvReader *reader, const char *line);
/* How many cells the line has, or 0 if it is no whole row. */
guint csv_split(CsvReader *reader, const char *line, Quoting quoting);
/* Whether a cell begins with a quotation mark that the text does not close. */
bool csv_leaves_cell_open(const char *text);
size_t csv_count(const char *text, char wanted);

/* Sets reader->header. False, with the reason reported, unless it has every required column. */
bool csv_find_header(CsvReader *reader, Words required);
void csv_header_free(Header *header);
