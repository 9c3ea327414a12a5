/* The floor for ingest: one thread passes files through libcsv, and only counts the rows. */
#include <csv.h>
#include <stdbool.h>
#include <stdio.h>

static void count_row(int terminator, void *rows) {
    (void)terminator;
    (*(size_t *)rows)++;
}

static void ignore_cell(void *text, size_t length, void *rows) {
    (void)text;
    (void)length;
    (void)rows;
}

static bool parse_file(const char *path, size_t *rows) {
    static char buffer[1 << 16];
    struct csv_parser parser;
    if (csv_init(&parser, 0) != 0) {
        return false;
    }
    FILE *file = fopen(path, "rb");
    bool ok = file != NULL;
    for (size_t count = 0; ok && (count = fread(buffer, 1, sizeof buffer, file)) > 0;) {
        ok = csv_parse(&parser, buffer, count, ignore_cell, count_row, rows) == count;
    }
    ok = ok && csv_fini(&parser, ignore_cell, count_row, rows) == 0;
    csv_free(&parser);
    return file != NULL && fclose(file) == 0 && ok;
}

int main(int argc, char **argv) {
    size_t rows = 0;
    for (int i = 1; i < argc; i++) {
        if (!parse_file(argv[i], &rows)) {
            perror(argv[i]);
            return 1;
        }
    }
    return printf("%zu rows\n", rows) > 0 ? 0 : 1;
}
