/* FTS and NENA 2.1 files: fixed records between a header and a trailer. */
#include <string.h>
#include <sys/stat.h>

#include "translators/dms/store.h"

enum { WIDEST_FIELD = 60, LONGEST_CHARACTER = 4 /* bytes of UTF-8 */, NO_BREAK_SPACE = 0xA0 };

static char *column_text(const RecordReader *reader, unsigned start, unsigned width)
{
    return g_strstrip(g_strndup(reader->text + start, width));
}

G_GNUC_PRINTF(3, 4)
static bool damaged(const Import *import, Place place, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    problems_error(import->problems, place, "%s; nothing in the file was loaded", cause);
    return false;
}

/* Each customer numbers its files, so that one which is lost or sent twice shows (FTS 5.6). */
static bool take_header(Import *import, const RecordReader *reader)
{
    const bool fts = import->layout == &fts_layout;
    const uint64_t highest = fts ? 999 : 999999;
    g_autofree char *digits = fts ? column_text(reader, 12, 3) : column_text(reader, 61, 6);
    g_autofree char *name = fts ? column_text(reader, 53, 5) : column_text(reader, 11, 50);
    g_autofree char *customer = g_strjoin(" ", import->layout->name, name, NULL);
    uint64_t cycle = 0;
    if (!whole_parse(digits, 0, highest, &cycle, NULL))
        return damaged(import, reader->place,
                       "found '%s' for the header's cycle number; expected digits", digits);
    sqlite3_stmt *last = store_query(
        import->dms, "SELECT cycle FROM file WHERE customer = ? ORDER BY id DESC LIMIT 1", "t",
        customer);
    const uint64_t before =
        store_step(import->dms, last) ? (uint64_t)sqlite3_column_int64(last, 0) : cycle - 1;
    if (cycle != before + 1 && !(before == highest && cycle <= 1))
        return damaged(import, reader->place,
                       "found cycle number %u, but the last from %s was %u, so this file %s",
                       (unsigned)cycle, name, (unsigned)before,
                       cycle <= before ? "repeats one" : "skips one");
    store_step(import->dms,
               store_query(import->dms, "UPDATE file SET customer = ?, cycle = ? WHERE id = ?",
                           "tii", customer, (int64_t)cycle, import->file));
    return true;
}

static bool check_total(const Import *import, const RecordReader *reader)
{
    g_autofree char *digits =
        import->layout == &fts_layout ? column_text(reader, 2, 5) : column_text(reader, 61, 9);
    uint64_t total = 0;
    return (whole_parse(digits, 0, UINT_MAX, &total, NULL) && total == import->result->records) ||
           damaged(import, reader->place,
                   "the trailer's total is '%s', but the file has %u records", digits,
                   import->result->records);
}

/* A NENA record ends in a star. Where there is no trailer, only that shows the record to be whole.
 */
static bool check_end_mark(const Import *import, const RecordReader *reader, bool required)
{
    const unsigned length = import->layout->length;
    unsigned used = length;
    while (used > 0 && reader->text[used - 1] == ' ')
        used--;
    const bool marked = used > 0 && reader->text[used - 1] == '*';
    const Place place = {import->name, reader->place.line, used};
    if (marked && used < length)
        return damaged(import, place,
                       "found the end mark * before column %u; put back what was taken out, which "
                       "has pulled the fields to the left",
                       length);
    return marked || !required ||
           damaged(import, place, "the record is cut short: it has no * in column %u", length);
}

static void take_data(Import *import, const RecordReader *reader)
{
    char parts[FIELD_COUNT][WIDEST_FIELD * LONGEST_CHARACTER + 1];
    size_t used[FIELD_COUNT] = {0};
    Record record = {.place = reader->place};
    record_clear(&record);
    for (const Span *span = import->layout->spans; span->width; span++) {
        char *part = parts[span->field];
        for (unsigned i = span->start; i < span->start + span->width; i++) {
            const gunichar character =
                reader->columns[i] == NO_BREAK_SPACE ? ' ' : reader->columns[i];
            if (character)
                used[span->field] += (size_t)g_unichar_to_utf8(character, part + used[span->field]);
        }
        part[used[span->field]] = '\0';
        record.value[span->field] = part;
    }
    for (int field = 0; field < FIELD_COUNT; field++) {
        if (used[field])
            g_strstrip(parts[field]);
    }
    update_apply(import, &record);
}

bool fixed_file_read(Import *import, RecordReader *reader)
{
    struct stat status;
    fstat(fileno(reader->stream), &status);
    import->layout = reader->layout;
    import->kind = import->layout->kind;
    import->result->kind = import->layout->name;
    const bool fts = import->layout == &fts_layout;
    bool has_header = false, has_trailer = false;
    while (record_reader_next(reader) && !import->dms->failure) {
        const char *text = reader->text;
        /* The $$ record holds the password, and is never kept or shown. */
        if (fts && !has_header && record_is_marked(text, FTS_SIGN_ON))
            continue;
        if (has_trailer)
            return damaged(import, reader->place, "found a record after the trailer");
        if (!has_header && record_is_marked(text, fts ? FTS_HEADER : NENA_HEADER)) {
            if (!take_header(import, reader))
                return false;
            has_header = true;
        } else if (fts ? strncmp(text + 176, "==", 2) == 0 : record_is_marked(text, "UTL")) {
            if (!check_total(import, reader))
                return false;
            has_trailer = true;
        } else if (reader->is_overflow) {
            return damaged(
                import, (Place){import->name, reader->place.line - 1, import->layout->length + 1},
                "found a line of more than the %u characters of a record; take out "
                "what has pushed its fields to the right",
                import->layout->length);
        } else if (!has_header && import->kind != TABLE_MSAG) {
            return damaged(import, reader->place, "found data before the header record");
        } else if (!fts && !check_end_mark(import, reader, !has_header)) {
            return false;
        } else {
            take_data(import, reader);
        }
        if (import_progress_is_due(import))
            import_show_progress(import, (double)ftell(reader->stream) / (double)status.st_size);
    }
    return has_trailer || import->dms->failure || (!has_header && import->kind == TABLE_MSAG) ||
           damaged(import, reader->place, "the file is cut short: it has no trailer record");
}
