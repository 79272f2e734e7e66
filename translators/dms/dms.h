/* The 911 database (the DMS): the MSAG, the subscribers, and every file that has changed them.
 * A subscriber's ESN always comes from the MSAG. One handle serves one thread. */
#pragma once

#include "base/ali_record.h"
#include "base/tn.h"
#include "translators/dms/record.h"

typedef struct Dms Dms;

/* DMS_SERVE is for a reader that must answer at once, and would rather fail than wait. */
typedef enum { DMS_READ, DMS_SERVE, DMS_WRITE, DMS_CREATE } DmsAccess;

/* A file that is not ours, or is from a newer version, is refused untouched. If the file is
 * replaced later, look-ups, passwords and imports go to the new one. */
Dms *dms_open(const char *path, DmsAccess access, GError **error);
/* Removes a database that this handle made, if nothing was ever loaded into it. */
void dms_close(Dms *dms);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Dms, dms_close)

/* Makes all later reading see the database as it is now, however long that takes, and without
 * holding up a writer. */
bool dms_take_snapshot(Dms *dms, GError **error);
/* A server calls this when it is idle, so that the file can be copied or replaced safely. */
void dms_let_go(Dms *dms);
/* For a server's alarm: says in words that the file has gone, come back or been replaced since the
 * last call. Returns NULL if it has not. */
const char *dms_watch(Dms *dms);

typedef struct {
    const char *kind; /* of file, in words */
    unsigned records;
    unsigned rejected; /* records with errors, including those that are held */
    unsigned held;     /* records that wait for the MSAG to cover their addresses */
    unsigned purged;   /* lines that were deleted with their accounts */
    unsigned moved, orphaned, released; /* what a change of the MSAG did to the subscribers */
    /* Set by the caller, and optional: called now and then with the records read so far. */
    void (*progress)(unsigned records, double share);
} ImportResult;

/* A file that came by dial-up is called this, followed by its destination. */
#define DIAL_UP_NAME_PREFIX "dial-up:"

typedef enum { IMPORT_DONE, IMPORT_DAMAGED, IMPORT_FAILED } ImportStatus;

/* Loads a file in one transaction, so nothing has changed unless the result is IMPORT_DONE. `name`
 * is what messages and dms_undo call the file. Rejected records and damage to the file are reported
 * to `problems`, and a failure of the database to `error`. */
ImportStatus dms_import(Dms *dms, const char *path, const char *name, ImportResult *result,
                        Problems *problems, GError **error);
/* The same for a file that a destination has sent by dial-up. It counts as damaged if it would
 * change any record that is not that customer's own. */
ImportStatus dms_import_sent(Dms *dms, const char *path, const char *destination,
                             ImportResult *result, Problems *problems, GError **error);
/* Takes back the last file, and returns its name. */
char *dms_undo(Dms *dms, GError **error);

/* False with no error if there is no record. */
bool dms_find_ali(Dms *dms, Tn tn, AliRecord *record, GError **error);
/* The error code for which a record of this number is held, or 0 if none is. */
unsigned dms_held_code(Dms *dms, Tn tn);

typedef void (*RecordVisitor)(const Record *record, void *context);
/* Visits a table's records in order. If `tn` is not 0, visits only that subscriber. An orphan,
 * whose address the MSAG no longer covers, has an ESN of 0. */
bool dms_each(Dms *dms, RecordKind kind, Tn tn, RecordVisitor visit, void *context, GError **error);
/* Visits every subscriber that has an ESN, with neighbours of one ESN joined into ranges. */
bool dms_each_route(Dms *dms, void (*visit)(const TnPattern *numbers, Esn esn, void *context),
                    void *context, GError **error);

/* Two ranges of the MSAG that give different ESNs to the same houses. */
typedef struct {
    const char *description;
    int64_t newer_range; /* its id */
} Overlap;

bool dms_each_overlap(Dms *dms, void (*visit)(const Overlap *overlap, void *context), void *context,
                      GError **error);
/* Fills `npas` with up to `count` NPAs that have subscribers, lowest first. Returns how many. */
unsigned dms_npas(Dms *dms, Npa *npas, unsigned count);

/* A dial-up customer's password is kept only as a salted hash. `customers` are the PBX/ALI IDs that
 * the destination may send for, or NULL to leave those as they are. */
bool dms_set_password(Dms *dms, const char *destination, const char *password, Words customers,
                      GError **error);
bool dms_check_password(Dms *dms, const char *destination, const char *password, GError **error);
