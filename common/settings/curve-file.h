/* The text file of a curve for three channels, as docs/files.md describes it.  */
#pragma once

#include "settings/sheet.h"

typedef struct
{
  const gchar *name; /* in its first line */
  gint version;
  const gchar *key;       /* the heading of its first column */
  gboolean needs_key;     /* or else that column may be left out */
  const gchar *bad_shape; /* an untranslated message that says what a row needs */
} LatCurveFormat;

/* Returns a new sheet with one or three channels.  Fails if a value is negative, or if the key
 * column does not rise.  */
LatSheet *lat_curve_file_parse (const LatCurveFormat *format, const gchar *text, const gchar *name,
                                GError **error);

gboolean lat_curve_file_has_key (const LatSheet *sheet);
gint lat_curve_file_column (const LatSheet *sheet, gint channel);

/* Writes COUNT rows to PATH.  VALUES holds all the rows of red, then of green, then of blue.  */
gboolean lat_curve_file_save (const LatCurveFormat *format, gfloat (*key_of) (gint row),
                              const gfloat *values, gint count, const gchar *path, GError **error);
