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

gboolean
lat_fail_memory (GError **error, const gchar *path)
{
  return lat_fail (error, LAT_ERROR_MEMORY, _ ("Cannot read '%s': %s"), path,
                   _ ("there is too little memory"));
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

gdouble
lat_trace (const gchar *what, gdouble value)
{
  static gsize state; /* 1 for off, 2 for on */
  gchar number[G_ASCII_DTOSTR_BUF_SIZE];

  if (g_once_init_enter (&state))
    g_once_init_leave (&state, g_getenv ("LATITUDE_TRACE") ? 2 : 1);
  if (state == 2)
    g_log (LAT_TRACE_DOMAIN, G_LOG_LEVEL_MESSAGE, "%s %s", what,
           g_ascii_formatd (number, sizeof number, "%.6g", value));
  return value;
}

gboolean
lat_progress (const LatProgress *progress, gdouble fraction, GError **error)
{
  if (progress && progress->report && !progress->report (progress->data, fraction))
    return lat_fail (error, LAT_ERROR_CANCELLED, _ ("Cancelled."));
  return TRUE;
}
