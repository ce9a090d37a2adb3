/* A table of numbers in a text file, as an editor or a spreadsheet saves it.  */
#pragma once

#include "base/base.h"

typedef struct
{
  gint n_rows, n_columns;
  GArray *cells;        /* gdouble, by rows */
  GArray *lines;        /* gint: where in the file each row stands */
  gint n_named;         /* the number of columns that the header names */
  gboolean odd_heading; /* that header has columns missing or out of order */
} LatSheet;

/* Returns a new sheet, or NULL.  It skips comments, and any title or header above the numbers.
 * NAME is for messages.  */
LatSheet *lat_sheet_parse (const gchar *text, const gchar *name, GError **error);
void lat_sheet_free (LatSheet *sheet);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LatSheet, lat_sheet_free)

gdouble lat_sheet_cell (const LatSheet *sheet, gint row, gint column);

/* COLUMN, interpolated where the first column, which must rise, equals KEY.  */
gdouble lat_sheet_lookup (const LatSheet *sheet, gint column, gdouble key);

/* Fails naming the file, the line of ROW and CAUSE.  */
gboolean lat_sheet_fail (const LatSheet *sheet, gint row, const gchar *name, const gchar *cause,
                         GError **error);
