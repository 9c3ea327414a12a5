/* Options as text, from the command line or a config file, before their values are understood. */
#pragma once

#include "core/error.h"

/* The commands that take an option, and where it may stand in a config file. */
typedef enum {
    FOR_INGEST = 1 << 0,
    FOR_FIT = 1 << 1,
    FOR_REPORT = 1 << 2,
    FOR_EXPORT = 1 << 3,
    FOR_SIMULATE = 1 << 4,
    FOR_SOURCE = 1 << 5, /* a source's section may set it */
    FOR_CONFIG = 1 << 6, /* the top of a config file may set it */
    FOR_UPKEEP = 1 << 7,
    FOR_LOSS = 1 << 8,
    FOR_BLOCKS = 1 << 9,
    FOR_NETWORK = 1 << 10,
    FOR_REDUNDANCY = 1 << 11,
    FOR_STRESS = 1 << 12,
    FOR_SURVIVABILITY = 1 << 13,
    FOR_MODEL_OUTPUT = 1 << 14, /* the options that all of `outscore model` share */
    FOR_STATUS = 1 << 15,
    FOR_COMPARE = 1 << 16,
    FOR_COMPARISON = 1 << 17, /* those of `outscore compare` that its section may set too */
} OptionUse;

typedef enum { VALUE_TEXT, VALUE_PATH, VALUE_FLAG } ValueType;

typedef struct {
    const char *name;
    const char *placeholder;
    ValueType type;
    bool is_repeatable;
    OptionUse uses;
    const char *help;
} OptionSpec;

#define IN_SOURCE (FOR_INGEST | FOR_SOURCE | FOR_CONFIG)

/* Each table ends with an entry that has no name. */
extern const OptionSpec INGEST_OPTIONS[];
extern const OptionSpec PIPELINE_OPTIONS[];
extern const OptionSpec MODEL_OPTIONS[];
extern const OptionSpec COMPARE_OPTIONS[];

/* Walks the options of all tables that have one of the uses; start from NULL, and end at NULL. */
const OptionSpec *option_spec_next(const OptionSpec *spec, OptionUse uses);

const OptionSpec *option_spec_find(const char *name, OptionUse uses);

/* "; did you mean ...?" with the nearest such option, or "". */
char *option_suggest(const char *name, OptionUse uses, const char *prefix);

typedef struct {
    const OptionSpec *spec;
    char *text;
    char *origin; /* "--tz", or "outscore.ini: line 3: tz" */
} Option;

/* An array of Option, which owns them, in the order given. */
typedef GPtrArray Options;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Options, g_ptr_array_unref)

Options *options_new(void);

/* Fails if the option is given again but is not repeatable, or if its text is not UTF-8. */
MUST_CHECK bool options_add(Options *options, const OptionSpec *spec, const char *text,
                            const char *origin, GError **error);

static inline const Option *options_at(const Options *options, guint index) {
    return g_ptr_array_index(options, index);
}

bool option_is(const Option *option, const char *name);
const Option *options_find(const Options *options, const char *name);
const char *options_text(const Options *options, const char *name, const char *fallback);
void options_remove(Options *options, const char *name);

/* These fail, naming the options, unless the first is given; or if both are. */
MUST_CHECK bool options_require(const Options *options, const char *name, GError **error);
MUST_CHECK bool options_exclude(const Options *options, const char *name, const char *other,
                                GError **error);

/* Copies `over` onto `options`. Mappings and metrics add up; any other name replaces its values. */
void options_overlay(Options *options, const Options *over);

/* Puts the option's origin before the error's message, and returns false. */
bool option_blame(const Option *option, GError **error);

/* Parses the arguments after the command's name. What is no option goes to `operands`. */
MUST_CHECK bool options_parse(char **arguments, OptionUse uses, Options *options, GStrv *operands,
                              GError **error);
