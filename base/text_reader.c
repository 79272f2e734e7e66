/* Reads a file in chunks, converts it from UTF-16 if need be, and cuts it into lines. */
#include "base/text_reader.h"

#include <string.h>

#include "base/decoder.h"
#include "base/error.h"

enum { CHUNK = 64 * 1024, PREVIEW_BYTES = 2 * CHUNK };

#define DOS_END_OF_FILE "\x1A" /* Ctrl-Z */

struct TextReader {
    char *name;
    ByteSource *source;
    TextReaderWait *wait; /* may be NULL */
    void *wait_context;
    GString *text;             /* 8-bit text read so far */
    size_t next;               /* where in it the next line starts */
    GString *wide;             /* UTF-16 that is not yet converted: at most part of a character */
    const char *wide_encoding; /* NULL unless the file is in UTF-16 */
    Decoder decoder;
    char *recoded; /* the last line that the decoder had to convert */
    unsigned line;
    bool started, ended;
    bool after_cr; /* the last line ended in CR, so an LF that follows belongs to it */
};

TextReader *text_reader_new(ByteSource *source, const char *name)
{
    TextReader *reader = g_new0(TextReader, 1);
    reader->name = g_strdup(name);
    reader->source = source;
    reader->text = g_string_new(NULL);
    reader->wide = g_string_new(NULL);
    return reader;
}

TextReader *text_reader_open(const char *path, GError **error)
{
    ByteSource *source = byte_source_open(path, error);
    if (!source)
        return NULL;
    return text_reader_new(source, byte_source_name(path));
}

void text_reader_free(TextReader *reader)
{
    byte_source_free(reader->source);
    g_string_free(reader->text, TRUE);
    g_string_free(reader->wide, TRUE);
    g_free(reader->recoded);
    g_free(reader->name);
    g_free(reader);
}

void text_reader_warn_to(TextReader *reader, Problems *problems)
{
    reader->decoder.problems = problems;
}

void text_reader_wait_with(TextReader *reader, TextReaderWait *wait, void *context)
{
    reader->wait = wait;
    reader->wait_context = context;
}

static bool convert_utf16(TextReader *reader, GError **error)
{
    gsize used = 0, made = 0;
    g_autofree char *text = g_convert(reader->wide->str, (gssize)reader->wide->len, "UTF-8",
                                      reader->wide_encoding, &used, &made, NULL);
    if (!text || (reader->ended && used < reader->wide->len))
        return fail_input(error, "found broken UTF-16; save the file again as UTF-8");
    g_string_append_len(reader->text, text, (gssize)made);
    g_string_erase(reader->wide, 0, (gssize)used);
    return true;
}

static bool read_chunk(TextReader *reader, GError **error)
{
    char chunk[CHUNK];
    ssize_t length = 0;
    if (!reader->wait || reader->wait(reader->source->fd, reader->wait_context))
        length = byte_source_read(reader->source, chunk, sizeof chunk, error);
    if (length < 0)
        return false;
    g_string_erase(reader->text, 0, (gssize)reader->next);
    reader->next = 0;
    reader->ended = length == 0;
    if (!reader->started)
        reader->wide_encoding = decoder_wide_encoding((unsigned char *)chunk, (size_t)length);
    reader->started = true;
    if (reader->wide_encoding) {
        g_string_append_len(reader->wide, chunk, length);
        return convert_utf16(reader, error);
    }
    g_string_append_len(reader->text, chunk, length);
    return true;
}

static char *as_utf8(TextReader *reader, char *line, size_t length)
{
    if (decoder_is_ascii(line, length))
        return line;
    g_free(reader->recoded);
    reader->recoded = decoder_recode(&reader->decoder, line, text_reader_place(reader));
    if (reader->recoded)
        line = reader->recoded;
    if (g_str_has_prefix(line, BYTE_ORDER_MARK))
        line += strlen(BYTE_ORDER_MARK);
    return line;
}

/* After an error, makes the failed line the current one, and drops the rest of the file. */
static char *give_up(TextReader *reader)
{
    reader->line++;
    reader->ended = true;
    reader->next = reader->text->len;
    return NULL;
}

char *text_reader_next(TextReader *reader, GError **error)
{
    for (;;) {
        if (reader->after_cr && reader->next < reader->text->len) {
            if (reader->text->str[reader->next] == '\n')
                reader->next++;
            reader->after_cr = false;
        }
        char *line = reader->text->str + reader->next;
        const size_t left = reader->text->len - reader->next;
        const size_t length = strcspn(line, "\r\n");
        if (length < left && line[length] == '\0') {
            fail_input(error, "found a NUL byte; expected a text file");
            return give_up(reader);
        }
        if (length > LONGEST_LINE) {
            fail_input(error, "found a line of more than 1 MiB, which is the limit");
            return give_up(reader);
        }
        if (reader->ended && (left == 0 || strcmp(line, DOS_END_OF_FILE) == 0))
            return NULL;
        if (length < left || reader->ended) {
            reader->after_cr = line[length] == '\r';
            reader->next += MIN(length + 1, left);
            reader->line++;
            line[length] = '\0';
            return as_utf8(reader, line, length);
        }
        if (!read_chunk(reader, error))
            return give_up(reader);
    }
}

GStrv text_reader_preview(TextReader *reader, unsigned count, GError **error)
{
    while (!reader->ended && reader->text->len < PREVIEW_BYTES) {
        if (!read_chunk(reader, error))
            return NULL;
    }
    GStrv lines = g_new0(char *, count + 1);
    const char *at = reader->text->str;
    if (g_str_has_prefix(at, BYTE_ORDER_MARK))
        at += strlen(BYTE_ORDER_MARK);
    for (unsigned i = 0; i < count && *at; i++) {
        const size_t length = strcspn(at, "\r\n");
        lines[i] = g_utf8_make_valid(at, (gssize)length);
        at += length;
        if (*at == '\r')
            at++;
        if (*at == '\n')
            at++;
    }
    return lines;
}

double text_reader_share(const TextReader *reader)
{
    return byte_source_share(reader->source);
}

Place text_reader_place(const TextReader *reader)
{
    return (Place){reader->name, reader->line, 1};
}

char *path_beside(const char *holder, const char *path)
{
    g_autofree char *folder = g_path_get_dirname(holder);
    if (g_path_is_absolute(path) || strcmp(folder, ".") == 0)
        return g_strdup(path);
    return g_build_filename(folder, path, NULL);
}
