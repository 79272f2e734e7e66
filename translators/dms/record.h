/* One record of an update file, whatever its format, and the fixed-width layouts that carry it. */
#pragma once

#include "base/problems.h"
#include "base/words.h"

typedef enum {
    /* A subscriber's, in the order of its table's columns. */
    FIELD_TN,
    FIELD_NAME,
    FIELD_HOUSE,
    FIELD_HOUSE_SUFFIX,
    FIELD_DIRECTION,
    FIELD_STREET,
    FIELD_STREET_SUFFIX,
    FIELD_POST_DIRECTION,
    FIELD_COMMUNITY,
    FIELD_STATE,
    FIELD_LOCATION,
    FIELD_CLASS,
    FIELD_MAIN_TN,
    FIELD_TYPE,
    FIELD_EXCHANGE,
    FIELD_CUSTOMER_CODE,
    FIELD_ORDER,
    FIELD_DATE,
    FIELD_PRIORITY,
    FIELD_SYSTEM,
    FIELD_COUNTY,
    FIELD_COMPANY,
    FIELD_SOURCE,
    FIELD_ZIP,
    FIELD_ZIP4,
    FIELD_GENERAL,
    FIELD_COMMENTS,
    FIELD_X,
    FIELD_Y,
    FIELD_Z,
    FIELD_CELL,
    FIELD_SECTOR,
    FIELD_TAX_AREA,
    FIELD_ALTERNATE_TN,
    FIELD_LONG_DATE,
    FIELD_COMPANY2,
    /* The rest. */
    FIELD_ESN,
    FIELD_LOW,
    FIELD_HIGH,
    FIELD_SIDE,
    FIELD_TEXT,
    FIELD_DISPLAY,
    FIELD_FUNCTION,
    FIELD_COUNT,
} Field;

enum { SUBSCRIBER_FIELDS = FIELD_ESN };

/* As CSV headers and SQL columns. */
extern const char *const field_names[FIELD_COUNT + 1];

typedef enum {
    TABLE_SUBSCRIBERS,
    TABLE_MSAG,
    TABLE_ESN_TEXT,
    TABLE_CLASSES,
    TABLE_HELD
} RecordKind;

typedef struct {
    const char *value[FIELD_COUNT]; /* trimmed UTF-8, never NULL */
    unsigned number;                /* among the file's data records, from 1 */
    Place place;
} Record;

/* Whether the table has the field, in CSV. */
bool record_has_column(RecordKind kind, int field);
void record_clear(Record *record);

/* Columns count from 0. A field may be split, and then has one span for each part. */
typedef struct {
    Field field;
    unsigned start, width;
    unsigned offset; /* of this part within the field */
} Span;

typedef struct {
    const char *name;
    RecordKind kind;
    unsigned length;
    const Span *spans; /* ended by one of no width */
} Layout;

enum { LONGEST_RECORD = 512 };

extern const Layout fts_layout, nena_layout, nena_msag_layout;

/* Code page 037, a byte for a byte, to and from Latin-1. */
typedef struct {
    unsigned char to_latin[256], from_latin[256];
} Ebcdic;

void ebcdic_init(Ebcdic *ebcdic);
