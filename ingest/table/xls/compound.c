#include "ingest/table/xls/compound.h"

#include "core/text.h"
#include "ingest/table/workbook.h"

#include <string.h>

/* Offsets in the file's header, and in an entry of its directory. */
enum {
    SECTOR_SHIFT = 30,
    FAT_SECTORS = 44,
    FIRST_OF_DIRECTORY = 48,
    FIRST_OF_SMALL_FAT = 60,
    FIRST_OF_FAT_LIST = 68,
    FAT_LIST = 76,
    HEADER_SIZE = 512,
};
enum {
    NAME_SIZE = 64,
    LEFT = 68,
    RIGHT = 72,
    CHILD = 76,
    FIRST = 116,
    SIZE = 120,
    ENTRY_SIZE = 128
};
/* Smaller streams lie in small sectors, within the stream of the first entry. */
enum { LARGE_STREAM = 4096, SMALL_SECTOR = 64 };
#define WHOLE_CHAIN G_MAXUINT32

/* Sectors, and the table (FAT) that tells which follows which. */
typedef struct {
    const GByteArray *bytes;
    size_t offset; /* of sector 0 */
    size_t sector_size;
    const GByteArray *fat;
} Volume;

static guint32 word_at(const guint8 *bytes) {
    return little_endian(bytes, sizeof(guint32));
}

/* A file's last sector may be short. */
static bool append_sector(const Volume *volume, guint32 sector, GByteArray *out) {
    const guint64 start = volume->offset + (guint64)sector * volume->sector_size;
    if (start >= volume->bytes->len || out->len % volume->sector_size != 0 ||
        out->len >= volume->bytes->len) {
        return false;
    }
    g_byte_array_append(out, volume->bytes->data + start,
                        (guint)MIN(volume->sector_size, volume->bytes->len - start));
    return true;
}

/* NULL if the chain breaks off, or runs in a circle. */
static GByteArray *read_chain(const Volume *volume, guint32 sector, guint32 size) {
    const guint32 end_of_chain = 0xfffffffe;
    g_autoptr(GByteArray) out = g_byte_array_new();
    const guint32 count = volume->fat->len / sizeof(guint32);
    g_autofree bool *is_read = g_new0(bool, count + 1);
    while (out->len < size && (size != WHOLE_CHAIN || sector < end_of_chain)) {
        if (sector >= count || is_read[sector] || !append_sector(volume, sector, out)) {
            return NULL;
        }
        is_read[sector] = true;
        sector = word_at(volume->fat->data + sector * sizeof(guint32));
    }
    g_byte_array_set_size(out, MIN(out->len, size));
    return g_steal_pointer(&out);
}

/* The list of the FAT's sectors begins in the header. Each further sector of it ends in the number
 * of the next. Where it breaks off, the chains that need the rest will tell. */
static void read_fat(const Volume *volume, GByteArray *fat) {
    const guint8 *header = volume->bytes->data;
    g_autoptr(GByteArray) list = g_byte_array_new();
    g_byte_array_append(list, header + FAT_LIST, HEADER_SIZE - FAT_LIST);
    g_byte_array_append(list, header + FIRST_OF_FAT_LIST, sizeof(guint32));
    for (guint32 done = 0, at = 0; done < word_at(header + FAT_SECTORS); done++) {
        if (at + sizeof(guint32) == list->len) {
            const guint32 next = word_at(list->data + at);
            at = 0;
            if (!append_sector(volume, next, g_byte_array_set_size(list, 0)) ||
                list->len < volume->sector_size) {
                return;
            }
        }
        if (!append_sector(volume, word_at(list->data + at), fat)) {
            return;
        }
        at += sizeof(guint32);
    }
}

static bool is_named(const guint8 *entry, const char *names) {
    char name[NAME_SIZE / 2 + 1] = {0};
    for (size_t i = 0; i < NAME_SIZE / 2; i++) {
        name[i] = (char)MIN(little_endian(entry + 2 * i, 2), 0x7f);
    }
    return text_is_one_of(name, names);
}

/* Among the first entry's children only, since an embedded workbook's stream has the same name. */
static const guint8 *find_entry(const GByteArray *directory, const char *names) {
    const guint32 count = directory->len / ENTRY_SIZE;
    g_autoptr(GArray) queue = g_array_new(FALSE, FALSE, sizeof(guint32));
    const guint32 first = word_at(directory->data + CHILD);
    g_array_append_val(queue, first);
    for (guint i = 0; i < queue->len && i <= 2 * count; i++) {
        const guint32 place = g_array_index(queue, guint32, i);
        if (place < count) {
            const guint8 *entry = directory->data + (size_t)place * ENTRY_SIZE;
            if (is_named(entry, names)) {
                return entry;
            }
            const guint32 siblings[] = {word_at(entry + LEFT), word_at(entry + RIGHT)};
            g_array_append_vals(queue, siblings, G_N_ELEMENTS(siblings));
        }
    }
    return NULL;
}

static GByteArray *read_stream(const Volume *volume, const guint8 *root, const guint8 *entry) {
    const guint32 size = word_at(entry + SIZE);
    if (size >= LARGE_STREAM) {
        return read_chain(volume, word_at(entry + FIRST), size);
    }
    g_autoptr(GByteArray) bytes = read_chain(volume, word_at(root + FIRST), word_at(root + SIZE));
    g_autoptr(GByteArray) fat =
        read_chain(volume, word_at(volume->bytes->data + FIRST_OF_SMALL_FAT), WHOLE_CHAIN);
    const Volume small = {bytes, 0, SMALL_SECTOR, fat};
    return bytes != NULL && fat != NULL ? read_chain(&small, word_at(entry + FIRST), size) : NULL;
}

static bool read_workbook(const GByteArray *file, GByteArray **stream, GError **error) {
    const guint32 shift =
        file->len >= HEADER_SIZE ? little_endian(file->data + SECTOR_SHIFT, 2) : 0;
    if (shift != 9 && shift != 12) {
        return workbook_fail_damaged("its header is not that of an .xls file", error);
    }
    g_autoptr(GByteArray) fat = g_byte_array_new();
    const Volume volume = {file, (size_t)1 << shift, (size_t)1 << shift, fat};
    read_fat(&volume, fat);
    g_autoptr(GByteArray) directory =
        read_chain(&volume, word_at(file->data + FIRST_OF_DIRECTORY), WHOLE_CHAIN);
    if (directory == NULL || directory->len < ENTRY_SIZE) {
        return workbook_fail_damaged("it may be cut short", error);
    }
    if (find_entry(directory, "EncryptedPackage") != NULL) {
        return error_set(error, ERROR_INPUT, "the workbook needs a password; save it without one");
    }
    const guint8 *entry = find_entry(directory, "Workbook");
    entry = entry != NULL ? entry : find_entry(directory, "Book");
    if (entry == NULL) {
        return error_set(error, ERROR_INPUT,
                         "it is an Office file, but no workbook; save the table as CSV or xlsx");
    }
    *stream = read_stream(&volume, directory->data, entry);
    return *stream != NULL || workbook_fail_damaged("it may be cut short", error);
}

GByteArray *compound_read_workbook(const GByteArray *file, GError **error) {
    GByteArray *stream = NULL;
    return read_workbook(file, &stream, error) ? stream : NULL;
}
