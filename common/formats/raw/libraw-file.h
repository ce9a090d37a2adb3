/* Opening and unpacking a file with LibRaw.  */
#pragma once

#include "formats/raw/dng.h"

#include <libraw/libraw.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC (libraw_data_t, libraw_close)

/* GEGL loads the build of LibRaw that is not reentrant, and the other one fails beside it.  So this
 * must be held while LibRaw parses or decodes.  */
extern GMutex lat_libraw_lock;

/* Turns one of LibRaw's results into an error.  */
gboolean lat_libraw_check (gint status, const gchar *path, GError **error);
/* At the file's frame SHOT, from 0.  */
libraw_data_t *lat_libraw_open (const gchar *path, gint shot, GError **error);
/* Decodes the samples.  Fails if they are damaged or cut short.  */
gboolean lat_libraw_unpack (libraw_data_t *raw, const gchar *path, GError **error);

LatSensor lat_libraw_sensor (libraw_data_t *raw);
/* Of the first green site.  */
guint lat_libraw_black (const libraw_data_t *raw);
/* The first visible sample of a file that has one for each site; or NULL.  */
guint16 *lat_libraw_mosaic (const libraw_data_t *raw);

/* develop.c: a new frame of the unpacked RAW's AREA.  It takes the lock itself where it needs it.
 */
LatFrame *lat_libraw_develop (libraw_data_t *raw, const gchar *path, const gint area[4],
                              const gfloat balance[3], gboolean rough, GError **error);
