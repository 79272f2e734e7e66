/* FTS and NENA 2.1 files: fixed records between a header and a trailer, in ASCII or EBCDIC, with or
 * without line ends and IBM tape labels. */
#include <string.h>
#include <sys/stat.h>

#include "translators/dms/store.h"

enum {
    LABEL_LENGTH = 80,
    PEEK = 3 * LONGEST_RECORD,
    LATIN_NEW_LINE = 0x85,
    END_OF_FILE_MARK = 0x1A
};

typedef struct {
    Import *import;
    FILE *stream;
    bool is_ebcdic;
    Ebcdic ebcdic;
    unsigned physical; /* records and labels read */
    char text[LONGEST_RECORD + 1];
} Reader;

static bool is_label(const char *text)
{
    static const char *const labels[] = {"VOL1", "HDR1", "HDR2", "EOF1", "EOF2", "EOV1", "EOV2"};
    bool found = false;
    for (size_t i = 0; i < G_N_ELEMENTS(labels); i++)
        found |= strncmp(text, labels[i], 4) == 0;
    return found;
}

static bool is_marked(const char *text, const char *mark)
{
    return strncmp(text + (text[0] == '"' || text[0] == '\''), mark, strlen(mark)) == 0;
}

static bool begins_fts(const char *text)
{
    return is_marked(text, "$$") || is_marked(text, " 00000000000") || is_label(text);
}

static int next_character(Reader *reader)
{
    const int byte = getc_unlocked(reader->stream);
    const int character = byte != EOF && reader->is_ebcdic ? reader->ebcdic.to_latin[byte] : byte;
    return reader->is_ebcdic && character == LATIN_NEW_LINE ? '\n'
           : character == END_OF_FILE_MARK                  ? EOF
                                                            : character;
}

/* Goes to the first character, and returns the start of the file as Latin-1. */
static void rewind_and_peek(Reader *reader, char *text)
{
    unsigned char first[3] = {0};
    rewind(reader->stream);
    const bool marked = fread(first, 1, sizeof first, reader->stream) == sizeof first &&
                        memcmp(first, "\xEF\xBB\xBF", 3) == 0;
    ebcdic_init(&reader->ebcdic);
    for (int attempt = 1; attempt >= 0; attempt--) {
        reader->is_ebcdic = attempt == 1;
        fseek(reader->stream, marked ? 3 : 0, SEEK_SET);
        for (int i = 0; i < PEEK; i++) {
            const int character = next_character(reader);
            text[i] = (char)(character == EOF ? 0 : character);
        }
        if (begins_fts(text) || is_marked(text, "UHL"))
            break;
    }
    fseek(reader->stream, marked ? 3 : 0, SEEK_SET);
}

bool fixed_file_recognise(Import *import, FILE *stream)
{
    char text[PEEK + 1] = "";
    rewind_and_peek(&(Reader){import, stream}, text);
    const size_t first = strcspn(text, "\r\n");
    const char *second = text + first + strspn(text + first, "\r\n");
    const bool lined = text[first] != '\0';
    const bool msag_marks = text[199] == '*' || (text[399] == '*' && text[511] != '*');
    if (begins_fts(text))
        import->layout = &fts_layout;
    else if (is_marked(text, "UHL"))
        import->layout = (lined ? first <= 200 && strcspn(second, "\r\n") <= 200 : msag_marks)
                             ? &nena_msag_layout
                             : &nena_layout;
    else if (first >= 200 && text[199] == '*' && strchr("OEB", text[122]))
        import->layout = &nena_msag_layout;
    return import->layout != NULL;
}

/* A record ends at its full length or at a line end, and is filled out with spaces. */
static bool read_record(Reader *reader)
{
    unsigned length = 0;
    for (unsigned wanted = reader->import->layout->length; length < wanted;) {
        const int character = next_character(reader);
        const bool line_end = character == '\n' || character == '\r';
        if (character == EOF || (line_end && length > 0))
            break;
        if (!line_end)
            reader->text[length++] = (char)(character ? character : ' ');
        if (length == 4 && reader->import->layout == &fts_layout && is_label(reader->text))
            wanted = LABEL_LENGTH;
    }
    memset(reader->text + length, ' ', LONGEST_RECORD - length);
    reader->physical++;
    return length > 0;
}

static char *column_text(const Reader *reader, unsigned start, unsigned width)
{
    return g_strstrip(g_strndup(reader->text + start, width));
}

G_GNUC_PRINTF(2, 3)
static bool damaged(const Reader *reader, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    problems_error(reader->import->problems, (Place){reader->import->name, reader->physical, 1},
                   "%s; nothing in the file was loaded", cause);
    return false;
}

/* Each customer numbers its files, so that one which is lost or sent twice shows (FTS 5.6). */
static bool take_header(Reader *reader)
{
    Import *import = reader->import;
    const bool fts = import->layout == &fts_layout;
    const uint64_t highest = fts ? 999 : 999999;
    g_autofree char *digits = fts ? column_text(reader, 12, 3) : column_text(reader, 61, 6);
    g_autofree char *name = fts ? column_text(reader, 53, 5) : column_text(reader, 11, 50);
    g_autofree char *customer = g_strjoin(" ", import->layout->name, name, NULL);
    uint64_t cycle = 0;
    if (!whole_parse(digits, 0, highest, &cycle, NULL))
        return damaged(reader, "found '%s' for the header's cycle number; expected digits", digits);
    sqlite3_stmt *last = store_query(
        import->dms, "SELECT cycle FROM file WHERE customer = ? ORDER BY id DESC LIMIT 1", "t",
        customer);
    const uint64_t before =
        store_step(import->dms, last) ? (uint64_t)sqlite3_column_int64(last, 0) : cycle - 1;
    if (cycle != before + 1 && !(before == highest && cycle <= 1))
        return damaged(
            reader, "found cycle number %u, but the last from %s was %u, so this file %s",
            (unsigned)cycle, name, (unsigned)before, cycle <= before ? "repeats one" : "skips one");
    store_step(import->dms,
               store_query(import->dms, "UPDATE file SET customer = ?, cycle = ? WHERE id = ?",
                           "tii", customer, (int64_t)cycle, import->file));
    return true;
}

static bool check_total(const Reader *reader)
{
    g_autofree char *digits = reader->import->layout == &fts_layout ? column_text(reader, 2, 5)
                                                                    : column_text(reader, 61, 9);
    uint64_t total = 0;
    return (whole_parse(digits, 0, UINT_MAX, &total, NULL) &&
            total == reader->import->result->records) ||
           damaged(reader, "the trailer's total is '%s', but the file has %u records", digits,
                   reader->import->result->records);
}

static void take_data(Reader *reader)
{
    char parts[FIELD_COUNT][2 * 60 + 1]; /* the widest field, in UTF-8 */
    size_t used[FIELD_COUNT] = {0};
    Record record = {.place = {reader->import->name, reader->physical, 1}};
    record_clear(&record);
    for (const Span *span = reader->import->layout->spans; span->width; span++) {
        char *part = parts[span->field];
        for (unsigned i = 0; i < span->width; i++)
            used[span->field] += (size_t)g_unichar_to_utf8(
                (unsigned char)reader->text[span->start + i], part + used[span->field]);
        part[used[span->field]] = '\0';
        record.value[span->field] = part;
    }
    for (int field = 0; field < FIELD_COUNT; field++) {
        if (used[field])
            g_strstrip(parts[field]);
    }
    update_apply(reader->import, &record);
}

bool fixed_file_read(Import *import, FILE *stream)
{
    Reader reader = {import, stream};
    char start[PEEK + 1];
    struct stat status;
    fstat(fileno(stream), &status);
    rewind_and_peek(&reader, start);
    import->kind = import->layout->kind;
    import->result->kind = import->layout->name;
    const bool fts = import->layout == &fts_layout;
    bool has_header = false, has_trailer = false;
    while (read_record(&reader) && !import->dms->failure) {
        const char *text = reader.text;
        /* The $$ record holds the password, and is never kept or shown. */
        if (!text[strspn(text, " ")] ||
            (fts && (is_label(text) || (!has_header && is_marked(text, "$$")))))
            continue;
        if (has_trailer)
            return damaged(&reader, "found a record after the trailer");
        if (!has_header && is_marked(text, fts ? " 00000000000" : "UHL")) {
            if (!take_header(&reader))
                return false;
            has_header = true;
        } else if (fts ? strncmp(text + 176, "==", 2) == 0 : is_marked(text, "UTL")) {
            if (!check_total(&reader))
                return false;
            has_trailer = true;
        } else if (!has_header && import->kind != TABLE_MSAG) {
            return damaged(&reader, "found data before the header record");
        } else {
            take_data(&reader);
        }
        if (import_progress_is_due(import))
            import_show_progress(import, (double)ftell(stream) / (double)status.st_size);
    }
    return has_trailer || (!has_header && import->kind == TABLE_MSAG) ||
           damaged(&reader, "the file is cut short: it has no trailer record");
}
