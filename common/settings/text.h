/* Text and numbers as people and their programs write them, in any locale.  */
#pragma once

#include "base/base.h"

/* Return the text of BYTES, or of the file PATH, as a new UTF-8 string with plain newlines.  NAME
 * is for messages.  */
gchar *lat_text_decode (const guint8 *bytes, gsize size, const gchar *name, GError **error);
gchar *lat_text_load (const gchar *path, GError **error);

/* How many bytes of white space, no-break kinds included, TEXT starts with.  */
gsize lat_text_space (const gchar *text);

/* Parses a finite decimal number, with a point or a comma and any kind of minus sign.  */
gboolean lat_text_to_number (const gchar *text, gdouble *number);

/* Appends the shortest text that reads back as NUMBER.  */
void lat_text_append_number (GString *text, gdouble number);

/* Appends NUMBER in the printf FORMAT, always with a point.  */
void lat_text_append_rounded (GString *text, const gchar *format, gdouble number);

/* Fails if TEXT says "FORMAT N" with an N above NEWEST.  */
gboolean lat_text_check_version (const gchar *text, const gchar *format, gint newest,
                                 const gchar *name, GError **error);

/* Appends TEXT as a Scheme string literal.  */
void lat_text_append_scheme (GString *scheme, const gchar *text);
