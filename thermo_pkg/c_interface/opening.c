/* Opens and closes a model. exported_file.py describes the file, and image.py the image in it. */
#ifdef _WIN32
#include <windows.h>
#endif
#include <errno.h>

#include "handle.h"

enum { WORD_BYTES = 8, ALIGNMENT = 64, CHECKSUM_BYTES = 4, MAGIC_BYTES = sizeof MAGIC - 1 };

struct reader {
    const unsigned char *at, *end;
    bool is_whole;
};

static const void *take(struct reader *reader, uint64_t count, size_t size) {
    const unsigned char *start = reader->at;
    reader->is_whole = reader->is_whole && count <= (uint64_t)(reader->end - start) / size;
    if (reader->is_whole) reader->at += count * size;
    return reader->is_whole ? start : NULL;
}

/* The next word, or 0 if there is none below the limit. */
static uint64_t take_below(struct reader *reader, uint64_t limit) {
    uint64_t word = 0;
    const void *start = take(reader, 1, WORD_BYTES);
    if (start) memcpy(&word, start, WORD_BYTES);
    reader->is_whole = reader->is_whole && word < limit;
    return reader->is_whole ? word : 0;
}

static uint32_t crc32(const unsigned char *bytes, size_t size) {
    uint32_t table[256], crc = UINT32_MAX;
    for (uint32_t byte = 0; byte < 256; byte++) {
        table[byte] = byte;
        for (int bit = 0; bit < 8; bit++) table[byte] = (table[byte] >> 1) ^ (table[byte] & 1 ? 0xEDB88320u : 0);
    }
    for (size_t i = 0; i < size; i++) crc = table[(crc ^ bytes[i]) & 255] ^ (crc >> 8);
    return ~crc;
}

static void fill_memory(struct reader *reader, uint64_t *memory, uint64_t size) {
    for (uint64_t runs = take_below(reader, size); runs; runs--) {
        uint64_t place = take_below(reader, size), length = take_below(reader, size - place);
        const void *words = take(reader, length, WORD_BYTES);
        if (words) memcpy(memory + place, words, length * WORD_BYTES);
    }
    for (uint64_t pointers = take_below(reader, size); pointers; pointers--)
        memory[take_below(reader, size)] += (uintptr_t)memory;
    for (uint64_t routines = take_below(reader, size); routines; routines--) {
        uint64_t place = take_below(reader, size);
        const char *symbol = take(reader, SYMBOL_BYTES, 1);
        memory[place] = symbol && !symbol[SYMBOL_BYTES - 1] ? (uintptr_t)thermo_routine(symbol) : 0;
        reader->is_whole = reader->is_whole && memory[place];
    }
}

static thermo_status load_image(thermo_model *model, struct reader *reader) {
    uint64_t size = take_below(reader, UINT32_MAX);
    if (!(model->memory = calloc(size + ALIGNMENT / WORD_BYTES, WORD_BYTES)))
        return fail(model, THERMO_NO_MEMORY, "There is no memory for the model.");
    uint64_t *memory = (uint64_t *)(((uintptr_t)model->memory + ALIGNMENT - 1) & ~(uintptr_t)(ALIGNMENT - 1));
    fill_memory(reader, memory, size);
    if (!reader->is_whole || reader->at != reader->end)
        return fail(model, THERMO_BAD_FILE, "The model is damaged: its parts do not fit together.");
    struct Exported *exported = (struct Exported *)memory;
    int64_t n = exported->n;
    model->compounds = calloc((DLN_PHI_DN + n) * n + COLUMNS, WORD_BYTES);
    model->jacobian = calloc((STATE_ROWS + exported->most_parts * (PHASE_ROWS + n)) * jacobian_width(n), WORD_BYTES);
    model->scratch = calloc(n + exported->work->solids->count, WORD_BYTES);
    if (!(model->compounds && model->jacobian && model->scratch))
        return fail(model, THERMO_NO_MEMORY, "There is no memory for the model.");
    model->exported = exported;
    return THERMO_OK;
}

static bool starts_as_model(const void *content, size_t size) {
    return size >= MAGIC_BYTES + CHECKSUM_BYTES && memcmp(content, MAGIC, MAGIC_BYTES - 1) == 0; /* any line end */
}

static thermo_status load(thermo_model *model, const unsigned char *content, size_t size) {
    if (!content || !starts_as_model(content, size))
        return fail(model, THERMO_BAD_FILE,
                    "This is not a model that `thermo-pkg export` wrote. "
                    "For a package file, run: thermo-pkg export --package FILE --output NAME.model");
    uint32_t checksum;
    size -= CHECKSUM_BYTES;
    memcpy(&checksum, content + size, CHECKSUM_BYTES);
    const unsigned char *package_end = memchr(content, 0, size);
    if (checksum != crc32(content, size) || !package_end)
        return fail(model, THERMO_BAD_FILE,
                    "The model is damaged: its checksum is wrong. "
                    "It must be copied whole, and as a binary file.");
    struct reader reader = {package_end + 1, content + size, true};
    const char *stamp = take(&reader, STAMP_BYTES, 1);
    if (!stamp || strncmp(stamp, STAMP, STAMP_BYTES) != 0)
        return fail(model, THERMO_BAD_FILE,
                    "The model is from another release of thermo_pkg than this library. "
                    "To get both from one, run: thermo-pkg export --package OLD.model --output NEW.model");
    FIND_ROUTINES(model->call);
    if (!model->call.flash)
        return fail(model, THERMO_OLD_PROCESSOR, "The library needs a processor with AVX2 and FMA, and this has none.");
    return load_image(model, &reader);
}

static FILE *open_file(const char *path) {
#ifdef _WIN32
    wchar_t wide[4096];
    errno = EINVAL;
    return MultiByteToWideChar(CP_UTF8, 0, path, -1, wide, sizeof wide / sizeof *wide) ? _wfopen(wide, L"rb") : NULL;
#else
    return fopen(path, "rb");
#endif
}

/* It stops early in a file that is no model, since that may have no end. */
static thermo_status read_and_load(thermo_model *model, FILE *file, const char *path) {
    unsigned char *content = NULL, *larger;
    size_t size = 0, room = 1 << 19;
    while ((larger = realloc(content, room *= 2))) {
        content = larger;
        size += fread(content + size, 1, room - size, file);
        if (size < room || !starts_as_model(content, size)) break;
    }
    thermo_status status = !larger        ? fail(model, THERMO_NO_MEMORY, "There is no memory to read %s.", path)
                           : ferror(file) ? fail(model, THERMO_BAD_FILE, "Cannot read %s: %s.", path, strerror(errno))
                                          : load(model, content, size);
    free(content);
    return status;
}

thermo_status thermo_open(const char *path, thermo_model **model) {
    if (!model) return THERMO_BAD_INPUT;
    if (!(*model = calloc(1, sizeof **model))) return THERMO_NO_MEMORY;
    if (!path) return fail(*model, THERMO_BAD_INPUT, "The path is NULL.");
    FILE *file = open_file(path);
    if (!file) return fail(*model, THERMO_BAD_FILE, "Cannot read %s: %s.", path, strerror(errno));
    thermo_status status = read_and_load(*model, file, path);
    fclose(file);
    return status;
}

thermo_status thermo_open_bytes(const void *content, size_t size, thermo_model **model) {
    if (!model) return THERMO_BAD_INPUT;
    return (*model = calloc(1, sizeof **model)) ? load(*model, content, size) : THERMO_NO_MEMORY;
}

void thermo_close(thermo_model *model) {
    if (!model) return;
    free(model->memory);
    free(model->compounds);
    free(model->jacobian);
    free(model->scratch);
    free(model);
}

int thermo_compound_count(const thermo_model *model) { return model && model->exported ? (int)model->exported->n : 0; }

const char *thermo_compound_name(const thermo_model *model, int compound) {
    bool exists = compound >= 0 && compound < thermo_compound_count(model);
    return exists ? (const char *)model->exported->names[compound] : NULL;
}
