/* Parameter tables.  Parsing, range checks, dialogs, presets, GEGL properties and the
 * reference pages all read them.  */
#pragma once

#include "base/base.h"

typedef enum
{
  LAT_KIND_DOUBLE, /* gdouble */
  LAT_KIND_INT,    /* gint */
  LAT_KIND_BOOL,   /* gboolean */
  LAT_KIND_CHOICE, /* an enum, indexing the choices */
  LAT_KIND_TEXT    /* gchar *, never NULL */
} LatKind;

typedef enum
{
  LAT_ADVANCED = 1 << 0,   /* folded away in dialogs */
  LAT_NO_CONTROL = 1 << 1, /* the dialog has its own way to set it, or none */
  LAT_ONE_JOB = 1 << 2,    /* belongs to one picture: not kept in presets or last values */
  LAT_LOGARITHMIC = 1 << 3,
  LAT_GIMP_ONLY = 1 << 4,    /* makes layers, images or files, which a GEGL operation cannot */
  LAT_FINISHING = 1 << 5,    /* dialogs show these together */
  LAT_LIVE_FILTERS = 1 << 6, /* needs a GIMP that has them */
  LAT_WRITES_FILE = 1 << 7,  /* valid for one call only; never stored or restored */
  LAT_FRAMING = 1 << 8,      /* dialogs show these together, and a preset leaves them alone */
  LAT_WHITE_BALANCE = 1 << 9 /* a preset leaves these alone too */
} LatFlags;

/* The value of a numeric parameter that is set to its word, as in "key=auto".  */
#define LAT_AUTO (-1)

typedef struct
{
  const gchar *key, *label;
} LatChoice;

typedef struct
{
  const gchar *key;
  LatKind kind;
  gsize offset;
  gdouble min, max, initial;
  const gchar *label, *tooltip;
  LatFlags flags;
  const LatChoice *choices; /* ends with a NULL key */
  const LatChoice *word;    /* a word in place of a number; MIN must then be at least 0 */
  gdouble typical;          /* where the slider rests while the word is in force */
  const gchar *only_with;   /* "key=a,b": it matters only while that choice is a or b */
  const gchar *former;      /* the default before it changed; or NULL */
  gint former_until;        /* the last version of the preset that had that default */
} LatParam;

extern const LatChoice lat_word_auto;

#define LAT_PARAM(kind_, Type, field, key_, ...)                                                   \
  {                                                                                                \
    .key = (key_), .kind = LAT_KIND_##kind_, .offset = offsetof (Type, field), __VA_ARGS__         \
  }
#define LAT_RANGE(min_, max_, initial_) .min = (min_), .max = (max_), .initial = (initial_)
#define LAT_OR_AUTO(min_, max_, typical_)                                                          \
  LAT_RANGE (min_, max_, LAT_AUTO), .word = &lat_word_auto, .typical = (typical_)
#define LAT_PARAM_END                                                                              \
  {                                                                                                \
    .key = NULL                                                                                    \
  }

typedef struct LatTable LatTable;
struct LatTable
{
  const gchar *name, *label, *blurb;
  const LatParam *params;
  gsize size;                      /* of the struct that the offsets point into */
  const LatTable *const *variants; /* a tool's operators, the default first; or NULL */
};

/* Each returns NULL if the table has none of that name.  */
const LatParam *lat_table_find (const LatTable *table, const gchar *key);
const LatTable *lat_table_find_variant (const LatTable *table, const gchar *name, GError **error);

/* Get and set a parameter of any kind but text, as a number.  */
gdouble lat_param_get (const LatParam *param, gconstpointer values);
void lat_param_set (const LatParam *param, gpointer values, gdouble number);

/* Convert a parameter of any kind to and from the text of an options string.  The first returns a
 * new string; the second returns FALSE if TEXT is not allowed.  */
gchar *lat_param_format (const LatParam *param, gconstpointer values);
gboolean lat_param_parse (const LatParam *param, gpointer values, const gchar *text);

/* Returns the allowed values as a new string, such as "a number from 0 to 1".  */
gchar *lat_param_allowed (const LatParam *param);

/* The translated label, without its mnemonic.  */
gchar *lat_param_plain_label (const LatParam *param);

/* Whether PARAM has any effect with these VALUES; see ONLY_WITH.  */
gboolean lat_param_matters (const LatParam *param, const LatTable *table, gconstpointer values);
