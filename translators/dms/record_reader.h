/* Cuts a file into records of fixed length, with or without line ends and IBM tape labels.
 * It may be in ASCII or EBCDIC, or as an editor saves it: UTF-8, UTF-16 or Windows-1252. */
#pragma once

#include "base/decoder.h"
#include "translators/dms/record.h"

typedef enum { CODE_EIGHT_BIT, CODE_EBCDIC, CODE_UTF16LE, CODE_UTF16BE } Code;

typedef struct {
    FILE *stream;
    const Layout *layout; /* NULL if the file does not begin as any of them does */
    Code code;
    bool lined;
    Ebcdic ebcdic;
    Decoder decoder;
    bool line_goes_on;
    /* The latest record or label, filled out with spaces. */
    Place place;
    gunichar columns[LONGEST_RECORD]; /* 0 where the character before takes up this column too */
    char text[LONGEST_RECORD + 1];    /* the same, with ? for whatever is not ASCII */
    bool is_overflow;                 /* it is only what was left of a line that is too long */
} RecordReader;

/* Tells the layout and the code from the file's start. `problems` gets warnings, and may be NULL.
 */
void record_reader_start(RecordReader *reader, FILE *stream, const char *name, Problems *problems);
/* Passes over blank records and labels. False at the end. */
bool record_reader_next(RecordReader *reader);
/* Whether a record begins with `mark`, which a quotation mark may come before. */
bool record_is_marked(const char *text, const char *mark);

#define FTS_SIGN_ON "$$"
#define FTS_HEADER " 00000000000"
#define NENA_HEADER "UHL"
