/* The values of one tool's parameters, and their options string.  */
#pragma once

#include "settings/pairs.h"
#include "settings/param.h"

typedef struct LatSettings LatSettings;
struct LatSettings
{
  const LatTable *table;
  gpointer values;      /* the table's struct */
  LatSettings *variant; /* the chosen operator's own, for a tool that has operators */
};

/* Returns new settings with the table's defaults, and with its first operator if it has any.  */
LatSettings *lat_settings_new (const LatTable *table);
LatSettings *lat_settings_copy (const LatSettings *settings);
void lat_settings_free (LatSettings *settings);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LatSettings, lat_settings_free)

typedef enum
{
  LAT_WRITE_CHANGES = 0,
  LAT_WRITE_DEFAULTS = 1 << 0, /* also keys at their default, which may change later */
  LAT_WRITE_OPERATOR = 1 << 1,
  LAT_WRITE_REUSABLE = 1 << 2, /* leaves out LAT_ONE_JOB keys */
  LAT_WRITE_LINES = 1 << 3
} LatWriting;

/* A new options string.  */
gchar *lat_settings_format (const LatSettings *settings, LatWriting writing);

/* The same, appended to TEXT with PREFIX before each key.  */
void lat_settings_append (GString *text, const LatSettings *settings, const gchar *prefix,
                          LatWriting writing);

/* Whether A and B agree in every key that WRITING would write.  Either may be NULL.  */
gboolean lat_settings_equal (const LatSettings *a, const LatSettings *b, LatWriting writing);

/* Copies the LAT_ONE_JOB values, such as strokes and the crop, from OLD.  */
void lat_settings_keep_job (LatSettings *settings, const LatSettings *old);

/* Returns a copy of PRESET, for a dialog whose settings are CURRENT.  The LAT_ONE_JOB values stay
 * as they are.  So do white balance and framing, unless the preset sets its own.  */
LatSettings *lat_settings_with_preset (const LatSettings *current, const LatSettings *preset);

/* Clears the keys that would write a file.  Call it on any settings that were loaded from storage.
 * Returns SETTINGS, which may be NULL.  */
LatSettings *lat_settings_clear_outputs (LatSettings *settings);
/* Sets KEY to VALUE.  Both must be valid, so this is not for users' input.  */
void lat_settings_set (LatSettings *settings, const gchar *key, const gchar *value);

/* Every key with its range, default and meaning, as text.  */
gchar *lat_table_describe (const LatTable *table);
