/* Opening and unpacking a file with LibRaw.  */
#pragma once

#include "formats/raw/dng.h"

#include <libraw/libraw.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC (libraw_data_t, libraw_close)

/* Hold this lock while LibRaw parses or decodes.  GEGL loads LibRaw's non-reentrant build, and the
 * reentrant build fails in the same process.  */
extern GMutex lat_libraw_lock;

/* Turns one of LibRaw's results into an error.  */
gboolean lat_libraw_check (gint status, const gchar *path, GError **error);
/* Opens frame SHOT of the file, counted from 0.  Free the result with libraw_close().  */
libraw_data_t *lat_libraw_open (const gchar *path, gint shot, GError **error);
/* Decodes the samples.  Fails if they are damaged or cut short.  */
gboolean lat_libraw_unpack (libraw_data_t *raw, const gchar *path, GError **error);

LatSensor lat_libraw_sensor (libraw_data_t *raw);
/* The black level of the first green site.  */
guint lat_libraw_black (const libraw_data_t *raw);
/* The first visible sample of a file that has one for each site; or NULL.  */
guint16 *lat_libraw_mosaic (const libraw_data_t *raw);

/* develop.c: returns a new frame of AREA (left, top, width, height) of the unpacked RAW.  Call it
 * without the lock, which it takes when it needs it.  */
LatFrame *lat_libraw_develop (libraw_data_t *raw, const gchar *path, const gint area[4],
                              const gfloat balance[3], gboolean rough, GError **error);
