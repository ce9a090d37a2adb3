/* The text file of a curve for three channels, as docs/files.md describes it.  */
#pragma once

#include "settings/sheet.h"

typedef struct
{
  const gchar *name; /* in its first line */
  gint version;
  const gchar *key;       /* the heading of its first column */
  gboolean needs_key;     /* or else that column may be left out */
  const gchar *bad_shape; /* what a row needs; untranslated */
} LatCurveFormat;

/* A sheet of one or three channels in which nothing is negative, and any key rises.  */
LatSheet *lat_curve_file_parse (const LatCurveFormat *format, const gchar *text, const gchar *name,
                                GError **error);

gboolean lat_curve_file_has_key (const LatSheet *sheet);
gint lat_curve_file_column (const LatSheet *sheet, gint channel);

/* VALUES has COUNT for each channel in turn.  */
gboolean lat_curve_file_save (const LatCurveFormat *format, gfloat (*key_of) (gint row),
                              const gfloat *values, gint count, const gchar *path, GError **error);
