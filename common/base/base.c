#include "base/base.h"

GQuark
lat_error_quark (void)
{
  return g_quark_from_static_string ("latitude-error");
}

gboolean
lat_fail (GError **error, LatError code, const gchar *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_autofree gchar *raw = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  g_autofree gchar *message = g_utf8_make_valid (raw, -1);
  g_set_error_literal (error, LAT_ERROR, code, message);
  return FALSE;
}

gboolean
lat_fail_read (GError **error, const gchar *path, const gchar *cause)
{
  return lat_fail (error, LAT_ERROR_INPUT, _ ("Cannot read '%s': %s"), path, cause);
}

gboolean
lat_fail_write (GError **error, const gchar *path, const gchar *cause)
{
  return lat_fail (error, LAT_ERROR_OUTPUT, _ ("Cannot write '%s': %s"), path, cause);
}

void
lat_note (GString *notes, const gchar *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_string_append_vprintf (notes, format, arguments);
  va_end (arguments);
  g_string_append_c (notes, '\n');
}

gboolean
lat_progress (const LatProgress *progress, gdouble fraction, GError **error)
{
  if (progress && progress->report && !progress->report (progress->data, fraction))
    return lat_fail (error, LAT_ERROR_CANCELLED, _ ("Cancelled."));
  return TRUE;
}
