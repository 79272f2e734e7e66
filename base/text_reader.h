/* The one place that turns users' files into lines of UTF-8.
 * It takes a byte-order mark, UTF-16 with or without one, Windows-1252, and any line ends. */
#pragma once

#include "base/byte_source.h"
#include "base/problems.h"

enum { LONGEST_LINE = 1024 * 1024 };

typedef struct TextReader TextReader;

/* "-" is standard input. */
TextReader *text_reader_open(const char *path, GError **error);
/* Takes over `source`. Messages call it `name`. */
TextReader *text_reader_new(ByteSource *source, const char *name);
void text_reader_free(TextReader *reader);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TextReader, text_reader_free)

/* From now on, text whose encoding is in doubt gets a warning. */
void text_reader_warn_to(TextReader *reader, Problems *problems);
/* From now on, `wait` is called before each read that could block, so that it can do other work
 * until the file descriptor is readable. If it returns false, the file is taken to end there. */
typedef bool TextReaderWait(int fd, void *context);
void text_reader_wait_with(TextReader *reader, TextReaderWait *wait, void *context);

/* The next line without its ending, good until the next call. NULL at the end, or on an error. */
char *text_reader_next(TextReader *reader, GError **error);
/* Up to `count` of the first lines, which will still be read afterwards. It is for judging a file's
 * layout: letters outside ASCII may be wrong, and the last line may be cut short. */
GStrv text_reader_preview(TextReader *reader, unsigned count, GError **error);
/* How much of the file has been read, from 0 to 1; 0 if it has no size. */
double text_reader_share(const TextReader *reader);
/* The line last returned, or the one that could not be read. */
Place text_reader_place(const TextReader *reader);

/* `path` as seen from the folder of the file `holder`. */
char *path_beside(const char *holder, const char *path);
