/* Opens the database's file, shares it with other processes, and notices when it is replaced.
 *
 * The file is kept in SQLite's WAL mode, in which readers and a writer do not wait for each other.
 * That needs two more files beside it, so a reader that cannot make them takes another View. */
#include <fcntl.h>
#include <gio/gio.h>
#include <glib/gstdio.h>
#include <sys/file.h>

#include "base/error.h"
#include "translators/dms/store.h"

/* Milliseconds to wait for another process's lock. An ALI request makes two queries, and must be
 * answered within a second. */
enum { PATIENT_WAIT = 30000, BRIEF_WAIT = 400, RETRY_INTERVAL = 20 };
enum { READER_CACHE_KIB = 32000, WRITER_CACHE_KIB = 120000 };

static int usual_wait(const Dms *dms)
{
    return dms->access == DMS_SERVE ? BRIEF_WAIT : PATIENT_WAIT;
}

static bool is_same_file(const struct stat *one, const struct stat *other)
{
    return one->st_dev == other->st_dev && one->st_ino == other->st_ino;
}

static bool is_unchanged(const struct stat *now, const struct stat *before)
{
    return is_same_file(now, before) && now->st_size == before->st_size &&
           now->st_mtim.tv_sec == before->st_mtim.tv_sec &&
           now->st_mtim.tv_nsec == before->st_mtim.tv_nsec;
}

bool store_has_moved(const Dms *dms)
{
    struct stat now;
    return stat(dms->path, &now) != 0 || !is_same_file(&now, &dms->opened.status[DATABASE_MAIN]);
}

bool store_view_is_spoilt(const Dms *dms)
{
    if (!dms->db || dms->view != VIEW_UNGUARDED)
        return false;
    const struct stat *before = &dms->opened.status[DATABASE_MAIN];
    struct stat now;
    return stat(dms->path, &now) == 0 && is_same_file(&now, before) && !is_unchanged(&now, before);
}

static bool is_out_of_date(const Dms *dms)
{
    if (dms->view == VIEW_SHARED)
        return store_has_moved(dms);
    const DatabaseFiles now = database_files_look(dms->path);
    return !is_unchanged(&now.status[DATABASE_MAIN], &dms->opened.status[DATABASE_MAIN]) ||
           !is_unchanged(&now.status[DATABASE_LOG], &dms->opened.status[DATABASE_LOG]);
}

void store_use_log(Dms *dms)
{
    if (dms->failure)
        return;
    /* The change needs the file to itself. SQLite's own way of waiting would turn away new
     * readers meanwhile, the ALI host among them. */
    sqlite3_busy_timeout(dms->db, 0);
    int status = SQLITE_BUSY;
    for (int waited = 0; waited < PATIENT_WAIT; waited += RETRY_INTERVAL) {
        status = sqlite3_exec(dms->db, "PRAGMA journal_mode = WAL", NULL, NULL, NULL);
        if (status != SQLITE_BUSY || !store_is_writer(dms))
            break;
        sqlite3_sleep(RETRY_INTERVAL);
    }
    /* A reader can do without the log. */
    if (status != SQLITE_OK && store_is_writer(dms))
        store_note_failure(dms);
    sqlite3_busy_timeout(dms->db, usual_wait(dms));
}

void store_empty_log(Dms *dms)
{
    if (store_has_moved(dms))
        return;
    /* A writer waits for a look-up to end, but not for an export. */
    sqlite3_busy_timeout(dms->db, store_is_writer(dms) ? BRIEF_WAIT : 0);
    sqlite3_wal_checkpoint_v2(dms->db, NULL, SQLITE_CHECKPOINT_TRUNCATE, NULL, NULL);
    sqlite3_busy_timeout(dms->db, usual_wait(dms));
}

static void disconnect(Dms *dms)
{
    g_hash_table_remove_all(dms->statements);
    sqlite3_close(dms->db);
    dms->db = NULL;
}

static void open_view(Dms *dms, View view, const char *path)
{
    disconnect(dms);
    g_clear_error(&dms->failure);
    dms->failure_code = SQLITE_OK;
    dms->view = view;
    /* The ./ stops SQLite from giving a special meaning to a name such as :memory:. */
    g_autofree char *escaped = g_uri_escape_string(path, NULL, FALSE);
    g_autofree char *uri = g_strconcat("file:", g_path_is_absolute(path) ? "" : "./", escaped,
                                       view == VIEW_UNGUARDED ? "?mode=ro&immutable=1" : "", NULL);
    /* Even a reader asks to write, so that it can clear away an import that was killed. */
    int flags = SQLITE_OPEN_URI | SQLITE_OPEN_READWRITE;
    if (dms->access == DMS_CREATE)
        flags |= SQLITE_OPEN_CREATE;
    if (sqlite3_open_v2(uri, &dms->db, flags, NULL) != SQLITE_OK) {
        store_note_failure(dms);
        return;
    }
    sqlite3_busy_timeout(dms->db, usual_wait(dms));
    schema_check(dms);
}

static void copy_file(Dms *dms, DatabaseFile file, const char *copy)
{
    if (dms->failure || dms->opened.status[file].st_size == 0)
        return;
    g_autofree char *from_path = database_file_path(dms->path, file);
    g_autofree char *to_path = database_file_path(copy, file);
    g_autoptr(GFile) from = g_file_new_for_path(from_path);
    g_autoptr(GFile) to = g_file_new_for_path(to_path);
    g_autoptr(GError) error = NULL;
    if (!g_file_copy(from, to, G_FILE_COPY_TARGET_DEFAULT_PERMS, NULL, NULL, NULL, &error))
        fail_system(&dms->failure, "%s: reading it needs a temporary copy, which failed: %s",
                    dms->path, error->message);
}

/* The copy is deleted at once, and lasts as long as the connection. */
static void open_copy(Dms *dms)
{
    g_clear_error(&dms->failure);
    g_autofree char *folder = g_dir_make_tmp("e911sim-XXXXXX", &dms->failure);
    if (!folder)
        return;
    g_autofree char *copy = g_build_filename(folder, "copy", NULL);
    copy_file(dms, DATABASE_MAIN, copy);
    copy_file(dms, DATABASE_LOG, copy);
    copy_file(dms, DATABASE_JOURNAL, copy);
    if (!dms->failure)
        open_view(dms, VIEW_COPY, copy);
    if (!dms->failure && is_out_of_date(dms))
        fail_system(&dms->failure, "%s: it changed while it was being read; try again", dms->path);
    store_execute(dms, "PRAGMA journal_mode = OFF");
    database_files_remove_companions(copy);
    g_unlink(copy);
    g_rmdir(folder);
}

static bool may_write(const char *path)
{
    g_autofree char *file = database_file_path(path, DATABASE_MAIN);
    g_autofree char *folder = g_path_get_dirname(file);
    return access(file, W_OK) == 0 && access(folder, W_OK) == 0;
}

static bool failed_for_want_of_writing(const Dms *dms)
{
    const int code = dms->failure_code;
    return code == SQLITE_READONLY || code == SQLITE_CANTOPEN || code == SQLITE_IOERR ||
           code == SQLITE_FULL;
}

static void open_reader(Dms *dms)
{
    dms->opened = database_files_look(dms->path);
    const struct stat *status = dms->opened.status;
    const bool has_journal = status[DATABASE_JOURNAL].st_size > 0;
    const bool has_log = status[DATABASE_LOG].st_ino && status[DATABASE_INDEX].st_ino;
    /* A reader that may not write must not start a log. It could not remove it afterwards, and no
     * writer could use it. */
    const bool is_file = S_ISREG(status[DATABASE_MAIN].st_mode);
    if (!is_file || has_log || has_journal || may_write(dms->path)) {
        open_view(dms, VIEW_SHARED, dms->path);
        if (!is_file || !failed_for_want_of_writing(dms))
            return;
    }
    if (has_journal || status[DATABASE_LOG].st_size > 0)
        open_copy(dms);
    else
        open_view(dms, VIEW_UNGUARDED, dms->path);
}

/* A database that was deleted may have left its log, which another process may still hold. A new
 * one must not take that for its own. The lock keeps two imports from both starting afresh. */
static void start_afresh_if_missing(Dms *dms)
{
    g_autofree char *folder = g_path_get_dirname(dms->path);
    const int lock = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (lock < 0)
        return;
    flock(lock, LOCK_EX);
    if (access(dms->path, F_OK) != 0) {
        database_files_remove_companions(dms->path);
        const int file = open(dms->path, O_WRONLY | O_CREAT | O_CLOEXEC, 0644);
        dms->made_file = file >= 0;
        if (file >= 0)
            close(file);
    }
    close(lock);
}

static void open_writer(Dms *dms)
{
    disconnect(dms);
    if (dms->access == DMS_CREATE && access(dms->path, F_OK) != 0)
        start_afresh_if_missing(dms);
    dms->opened = database_files_look(dms->path);
    if (S_ISREG(dms->opened.status[DATABASE_MAIN].st_mode) && !may_write(dms->path)) {
        fail_system(&dms->failure, "%s: cannot write it: the file or its folder is read-only",
                    dms->path);
        return;
    }
    open_view(dms, VIEW_SHARED, dms->path);
    store_use_log(dms);
    /* Without this, a row that INSERT OR REPLACE replaces would not reach the journal. */
    store_execute(dms, "PRAGMA recursive_triggers = ON; PRAGMA cache_size = -%d", WRITER_CACHE_KIB);
}

bool store_connect(Dms *dms, GError **error)
{
    const bool has_snapshot = dms->db && !sqlite3_get_autocommit(dms->db);
    if (has_snapshot || (dms->db && !is_out_of_date(dms)))
        return true;
    disconnect(dms);
    if (store_is_writer(dms)) {
        open_writer(dms);
        /* Another import may have made the file, failed and removed it meanwhile. */
        if (dms->access == DMS_CREATE && dms->failure && store_has_moved(dms))
            open_writer(dms);
    } else {
        open_reader(dms);
        store_execute(dms, "PRAGMA cache_size = -%d; PRAGMA query_only = ON", READER_CACHE_KIB);
    }
    if (store_check(dms, error))
        return true;
    disconnect(dms);
    return false;
}

bool dms_take_snapshot(Dms *dms, GError **error)
{
    if (dms->view == VIEW_SHARED)
        store_use_log(dms);
    /* A transaction takes its snapshot when it first reads. */
    store_execute(dms, "BEGIN; SELECT count(*) FROM sqlite_master");
    return store_check(dms, error);
}

void dms_let_go(Dms *dms)
{
    if (!dms->db)
        return;
    /* Opening a log that has something in it, or making a copy, is too slow to do each time. */
    const bool is_dear =
        dms->view == VIEW_COPY || database_files_look(dms->path).status[DATABASE_LOG].st_size > 0;
    if (!is_dear || is_out_of_date(dms))
        disconnect(dms);
}

/* The descriptor keeps a new file from getting the old one's inode number. With O_PATH, closing it
 * does not release SQLite's locks. */
static void watch_file(Dms *dms)
{
    if (dms->watched >= 0)
        close(dms->watched);
    dms->watched = open(dms->path, O_PATH | O_CLOEXEC);
}

const char *dms_watch(Dms *dms)
{
    struct stat before, now;
    const bool existed = fstat(dms->watched, &before) == 0;
    const bool exists = stat(dms->path, &now) == 0;
    if (existed == exists && (!exists || is_same_file(&now, &before)))
        return NULL;
    watch_file(dms);
    if (exists)
        return "the database has been replaced, and the new file is now in use";
    return "the database has gone, and no number has a record until it is back";
}

static void finalize_statement(gpointer statement)
{
    sqlite3_finalize(statement);
}

Dms *dms_open(const char *path, DmsAccess access, GError **error)
{
    g_autoptr(Dms) dms = g_new(Dms, 1);
    *dms = (Dms){.path = g_strdup(path),
                 .access = access,
                 .watched = -1,
                 .statements = g_hash_table_new_full(NULL, NULL, NULL, finalize_statement)};
    if (!store_connect(dms, error))
        return NULL;
    watch_file(dms);
    return g_steal_pointer(&dms);
}

/* An empty database would pass for a real one in which no number has a record. The exclusive lock
 * is refused if another process has the file open, and then the file is left to that one. */
static void remove_if_unused(Dms *dms)
{
    g_clear_error(&dms->failure);
    sqlite3_busy_timeout(dms->db, BRIEF_WAIT);
    store_execute(dms, "PRAGMA locking_mode = EXCLUSIVE; BEGIN IMMEDIATE");
    const bool is_used = store_step(
        dms, store_query(dms, "SELECT 1 FROM file UNION ALL SELECT 1 FROM destination", ""));
    if (is_used || dms->failure || store_has_moved(dms))
        return;
    g_autofree char *file = database_file_path(dms->path, DATABASE_MAIN);
    database_files_remove_companions(file);
    g_unlink(file);
}

void dms_close(Dms *dms)
{
    /* A snapshot may have kept an import in the log. */
    if (dms->db && !sqlite3_get_autocommit(dms->db))
        store_finish(dms, false, NULL);
    if (dms->db && dms->made_file)
        remove_if_unused(dms);
    disconnect(dms);
    if (dms->watched >= 0)
        close(dms->watched);
    g_hash_table_unref(dms->statements);
    g_clear_error(&dms->failure);
    g_free(dms->path);
    g_free(dms);
}
