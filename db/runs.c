#include "db/runs.h"

#include "db/query.h"

bool db_run_begin(Db *db, Run *run, GError **error) {
    Query query = query_begin(db, "INSERT INTO runs (command, started) VALUES (?, ?) RETURNING id");
    bind_text(&query, run->command);
    bind_int(&query, run->started);
    /* The id comes back before the commit, which may still fail. */
    const bool ok = query_int(&query, &run->id, error);
    run->id = ok ? run->id : 0;
    return ok;
}

bool db_run_finish(Db *db, const Run *run, GError **error) {
    Query query =
        query_begin(db, "UPDATE runs SET finished = ?, exit_code = ?, error = ? WHERE id = ?");
    bind_int(&query, run->finished);
    bind_int(&query, run->exit_code);
    bind_text(&query, g_strcmp0(run->error, "") != 0 ? run->error : NULL);
    bind_int(&query, run->id);
    return query_run(&query, error);
}

bool db_run_add_late(Db *db, Run run, GError **error) {
    Query query = query_begin(db, "SELECT max(id) FROM runs WHERE command = ?1 AND started = ?2"
                                  " AND ifnull(exit_code, ?3) = ?3");
    bind_text(&query, run.command);
    bind_int(&query, run.started);
    bind_int(&query, run.exit_code);
    return query_int(&query, &run.id, error) && (run.id != 0 || db_run_begin(db, &run, error)) &&
           db_run_finish(db, &run, error);
}

bool db_run_read_last(Db *db, Run *run, GStringChunk *texts, GError **error) {
    Query query = query_begin(db, "SELECT * FROM runs ORDER BY id DESC LIMIT 1");
    *run = (Run){0};
    if (query_next(&query)) {
        run->id = column_int(&query);
        run->command = g_string_chunk_insert(texts, column_text(&query));
        run->started = column_int(&query);
        run->finished = column_time(&query, INSTANT_FOREVER);
        run->exit_code = column_int(&query);
        run->error = g_string_chunk_insert(texts, column_text(&query));
    }
    return query_finish(&query, error);
}
