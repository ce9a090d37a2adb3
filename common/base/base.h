/* What every file needs: GLib, translation, errors and progress.  */
#pragma once

#include "config.h"

#include <glib.h>
#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#define LAT_ERROR (lat_error_quark ())

typedef enum
{
  LAT_ERROR_OPTION, /* the caller's settings or arguments */
  LAT_ERROR_INPUT,
  LAT_ERROR_OUTPUT,
  LAT_ERROR_LIMIT,
  LAT_ERROR_MEMORY, /* the same work may succeed later */

  LAT_ERROR_CANCELLED
} LatError;

GQuark lat_error_quark (void);

/* Sets ERROR, as valid UTF-8 whatever the arguments hold, and returns FALSE.  */
gboolean lat_fail (GError **error, LatError code, const gchar *format, ...) G_GNUC_PRINTF (3, 4);

/* Fails with "Cannot read PATH: CAUSE" or "Cannot write PATH: CAUSE".  */
gboolean lat_fail_read (GError **error, const gchar *path, const gchar *cause);
gboolean lat_fail_write (GError **error, const gchar *path, const gchar *cause);

/* Fails with LAT_ERROR_MEMORY, for a library that ran out of it while reading PATH.  */
gboolean lat_fail_memory (GError **error, const gchar *path);

/* Adds one line to NOTES, the remarks that come with a result.  */
void lat_note (GString *notes, const gchar *format, ...) G_GNUC_PRINTF (2, 3);

#define LAT_TRACE_DOMAIN "latitude-trace"

/* Returns VALUE unchanged.  If LATITUDE_TRACE is set in the environment, it also logs "WHAT VALUE".
 * Wrap it round the measurements that decisions rest on, to see why a bracket was treated as it
 * was.  */
gdouble lat_trace (const gchar *what, gdouble value);

/* A progress callback.  It is called on the thread that started the work, and cancels the work by
 * returning FALSE.  */
typedef struct
{
  gboolean (*report) (gpointer data, gdouble fraction);
  gpointer data;
} LatProgress;

/* Reports FRACTION, from 0 to 1, to PROGRESS, which may be NULL.  Fails with LAT_ERROR_CANCELLED if
 * the work should stop.  */
gboolean lat_progress (const LatProgress *progress, gdouble fraction, GError **error);
