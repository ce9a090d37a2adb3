#include "settings/text.h"

#include "base/files.h"
#include "base/limits.h"

static const gchar *
wide_encoding (const guint8 *bytes, gsize size)
{
  if (size < 2)
    return NULL;
  if ((bytes[0] == 0xff && bytes[1] == 0xfe) || (bytes[0] && !bytes[1]))
    return "UTF-16LE";
  if ((bytes[0] == 0xfe && bytes[1] == 0xff) || (!bytes[0] && bytes[1]))
    return "UTF-16BE";
  return NULL;
}

/* NULL if TEXT holds control characters.  */
static gchar *
with_plain_newlines (const gchar *text, gsize size)
{
  g_autoptr (GString) plain = g_string_sized_new (size);

  for (gsize i = g_str_has_prefix (text, "\ufeff") ? 3 : 0; i < size; i++)
    {
      const gboolean dos_end_mark = text[i] == 0x1a && i + 1 == size;

      if (dos_end_mark || (text[i] == '\r' && text[i + 1] == '\n'))
        continue;
      if ((guchar) text[i] < ' ' && !g_ascii_isspace (text[i]))
        return NULL;
      g_string_append_c (plain, text[i] == '\r' ? '\n' : text[i]);
    }
  return g_strdup (plain->str);
}

gchar *
lat_text_decode (const guint8 *bytes, gsize size, const gchar *name, GError **error)
{
  const gchar *raw = (const gchar *) bytes, *encoding = wide_encoding (bytes, size);
  gsize length = size;

  /* Our files need only ASCII outside comments, so a wrong code page changes no value.  */
  if (!encoding && !g_utf8_validate_len (raw, size, NULL))
    encoding = "ISO-8859-1";

  g_autofree gchar *utf8
      = encoding ? g_convert (raw, (gssize) size, "UTF-8", encoding, NULL, &length, NULL)
                 : g_strndup (raw, size);
  gchar *text = utf8 ? with_plain_newlines (utf8, length) : NULL;
  if (!text)
    lat_fail_read (error, name, _ ("it is not a text file"));
  return text;
}

gchar *
lat_text_load (const gchar *path, GError **error)
{
  g_autoptr (GBytes) bytes = lat_file_map (path, error);

  if (!bytes)
    return NULL;

  const gsize size = g_bytes_get_size (bytes);
  if (size > LAT_MAX_TEXT_BYTES)
    {
      lat_fail (error, LAT_ERROR_LIMIT,
                _ ("'%s' has %.0f bytes; a text file may have at most 16 MiB."), path,
                (gdouble) size);
      return NULL;
    }
  return lat_text_decode (g_bytes_get_data (bytes, NULL), size, path, error);
}

gsize
lat_text_space (const gchar *text)
{
  const gchar *at = text;

  while (*at)
    {
      const gunichar c = g_utf8_get_char_validated (at, -1);

      if (c > 0x10ffff || !(g_unichar_isspace (c) || c == 0x200b || c == 0xfeff))
        break;
      at = g_utf8_next_char (at);
    }
  return at - text;
}

gboolean
lat_text_to_number (const gchar *text, gdouble *number)
{
  const gboolean typographic_minus = g_str_has_prefix (text, "−") || g_str_has_prefix (text, "–");
  g_autofree gchar *plain
      = typographic_minus ? g_strconcat ("-", text + strlen ("−"), NULL) : g_strdup (text);
  gchar *end;

  g_strdelimit (plain, ",", '.');
  if (!*plain || plain[strspn (plain, "0123456789+-.eE")])
    return FALSE;
  *number = g_ascii_strtod (plain, &end);
  return !*end && isfinite (*number);
}

void
lat_text_append_number (GString *text, gdouble number)
{
  static const gchar *const formats[] = { "%.6g", "%.9g", "%.15g", "%.17g" };
  gchar digits[G_ASCII_DTOSTR_BUF_SIZE];

  for (gsize i = 0; i < G_N_ELEMENTS (formats); i++)
    if (g_ascii_strtod (g_ascii_formatd (digits, sizeof digits, formats[i], number), NULL)
        == number)
      break;
  g_string_append (text, digits);
}

void
lat_text_append_rounded (GString *text, const gchar *format, gdouble number)
{
  gchar digits[G_ASCII_DTOSTR_BUF_SIZE];

  g_string_append (text, g_ascii_formatd (digits, sizeof digits, format, number));
}

gboolean
lat_text_check_version (const gchar *text, const gchar *format, gint newest, const gchar *name,
                        GError **error)
{
  const gchar *mark = strstr (text, format);

  if (mark && g_ascii_strtoll (mark + strlen (format), NULL, 10) > newest)
    return lat_fail_read (error, name, _ ("it was written by a newer version of Latitude"));
  return TRUE;
}

void
lat_text_append_scheme (GString *scheme, const gchar *text)
{
  g_string_append_c (scheme, '"');
  for (const gchar *at = text; *at; at++)
    {
      if (*at == '"' || *at == '\\')
        g_string_append_c (scheme, '\\');
      g_string_append_c (scheme, *at);
    }
  g_string_append_c (scheme, '"');
}
