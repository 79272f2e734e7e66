/* CSV with a header, as spreadsheets and open-data portals save it, and CSV that is safe to open.
 * Commas, semicolons, tabs or bars; a title above the header; empty rows; headers in any case. */
#pragma once

#include "base/problems.h"
#include "base/words.h"

typedef struct CsvReader CsvReader;

/* Finds the header that has every `required` column. Otherwise reports why and returns NULL.
 * `named_at` is where the user named the file. Later faults go to `problems` as well. */
CsvReader *csv_reader_open(const char *path, Words required, Place named_at, Problems *problems);
void csv_reader_free(CsvReader *reader);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CsvReader, csv_reader_free)

/* The column's index, or -1. Case, spaces and underscores in a name do not matter. */
int csv_reader_column(const CsvReader *reader, const char *name);
Words csv_reader_header(const CsvReader *reader);
Place csv_reader_header_place(const CsvReader *reader);
/* Moves to the next row that holds anything. A malformed row is reported and passed over. */
bool csv_reader_next(CsvReader *reader);
/* Trimmed; empty for column -1 or a short row. */
const char *csv_reader_cell(const CsvReader *reader, int column);
double csv_reader_share(const CsvReader *reader);
unsigned csv_reader_line(const CsvReader *reader);
Place csv_reader_place(const CsvReader *reader, int column);

/* A spreadsheet may save 99 as 99.0 or 9.9E+01. Returns the plain figures, kept in `room`; or else
 * the cell, as for 1.000, which may be a thousand, and 1.2E+04, which may have been rounded. */
const char *csv_plain_number(const char *cell, Label *room);
/* Whether the cell has the form 2.06E+09. */
bool csv_has_exponent(const char *cell);

/* Writes users' text as one cell: quoted if need be, and never taken for a formula.
 * On a terminal, control characters are escaped. */
void csv_write_text(FILE *stream, const char *text);
