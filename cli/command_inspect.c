#include "cli/pipeline.h"

static bool run(Call *call, GError **error) {
    g_auto(Pipeline) pipeline = {0};
    if (!pipeline_configure(&pipeline, call, call->operands[0], error)) {
        return false;
    }
    pipeline.db = db_open(":memory:", DB_CREATE_IF_MISSING, error);
    return pipeline.db != NULL && stage_ingest(&pipeline, error);
}

const Command COMMAND_INSPECT = {
    .name = "inspect",
    .operands = "[DIR]",
    .most_operands = 1,
    .uses = FOR_INGEST,
    .summary = "Show how exports would be read, and write nothing",
    .description = "Reads exports as ingest would and says what it finds, but writes nothing.",
    .examples = "  outscore inspect --tickets tickets.csv\n",
    .run = run,
};
