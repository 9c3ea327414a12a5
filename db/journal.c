/* Asks for realpath. */
#define _XOPEN_SOURCE 700 // NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

#include "db/journal.h"

#include "core/text.h"
#include "db/query.h"

#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

/* In SQLite's header. */
enum { READ_VERSION_OFFSET = 19, READ_VERSION_OF_LOG = 2 };

/* Those that other hosts may have mounted too, by their numbers in statfs(2). */
static const uint32_t NETWORK_FILE_SYSTEMS[] = {
    0x6969,     /* NFS */
    0x517b,     /* SMB */
    0xfe534d42, /* SMB 2 */
    0xff534d42, /* CIFS */
    0x65735546, /* FUSE, as under sshfs and GlusterFS */
    0x01021997, /* 9P */
    0x00c36400, /* Ceph */
    0x5346414f, /* AFS */
    0x6b414653, /* kAFS */
    0x01161970, /* GFS2 */
    0x7461636f, /* OCFS2 */
    0x0bd00bd0, /* Lustre */
    0x47504653, /* GPFS */
    0x786f4256, /* VirtualBox's shared folders */
};

static bool is_on_network(const char *path) {
    struct statfs system;
    const uint32_t type = statfs(path, &system) == 0 ? (uint32_t)system.f_type : 0;
    bool is_found = false;
    for (size_t i = 0; i < G_N_ELEMENTS(NETWORK_FILE_SYSTEMS); i++) {
        is_found |= type == NETWORK_FILE_SYSTEMS[i];
    }
    return is_found;
}

/* -1 if there is no such file. */
static off_t size_beside(const char *path, const char *suffix) {
    g_autofree char *name = g_strconcat(path, suffix, NULL);
    struct stat status;
    return stat(name, &status) == 0 ? status.st_size : -1;
}

static bool has_files(const char *path) {
    return size_beside(path, "-wal") >= 0 && size_beside(path, "-shm") >= 0;
}

static bool asks_for_log(const char *path) {
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    uint8_t version = 0;
    const bool is_read =
        descriptor >= 0 && pread(descriptor, &version, 1, READ_VERSION_OFFSET) == 1;
    if (descriptor >= 0) {
        (void)close(descriptor);
    }
    return is_read && version == READ_VERSION_OF_LOG;
}

bool journal_is_needless(const char *path) {
    /* The log lies beside the file itself, not beside a link to it. */
    g_autofree char *file = realpath(path, NULL);
    if (file == NULL || size_beside(file, "-wal") > 0) {
        return false;
    }
    g_autofree char *folder = g_path_get_dirname(file);
    /* Files made by someone who can't write the database would shut out whoever can. */
    const bool can_make_files = access(file, W_OK) == 0 && access(folder, W_OK) == 0;
    return (is_on_network(file) || !(can_make_files || has_files(file))) && asks_for_log(file);
}

bool journal_has_files(const Db *db) {
    return has_files(sqlite3_db_filename(db->handle, "main"));
}

void journal_keep_files(Db *db) {
    int keeps = 1;
    (void)sqlite3_file_control(db->handle, "main", SQLITE_FCNTL_PERSIST_WAL, &keeps);
}

bool journal_choose(Db *db, GError **error) {
    Query query = query_begin(db, "SELECT value FROM settings WHERE name = 'journal'");
    const char *choice = query_next(&query) ? column_text(&query) : "";
    const bool wants_log = text_is_one_of(choice, "wal") ||
                           (!text_is_one_of(choice, "rollback") && !is_on_network(db->path));
    int keeps = wants_log;
    (void)sqlite3_file_control(db->handle, "main", SQLITE_FCNTL_PERSIST_WAL, &keeps);
    return query_finish(&query, error) &&
           db_execute(db, wants_log ? "PRAGMA journal_mode = WAL" : "PRAGMA journal_mode = DELETE",
                      error);
}

bool journal_fold(Db *db) {
    return sqlite3_wal_checkpoint_v2(db->handle, "main", SQLITE_CHECKPOINT_TRUNCATE, NULL, NULL) ==
           SQLITE_OK;
}
