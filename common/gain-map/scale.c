/* A gain map's numbers, from ISO's binary metadata or from Adobe's XMP.  */
#include "gain-map/container.h"

#define THREE_CHANNELS 0x80

/* These two flags are from drafts that some phones follow.  */
#define COMMON_DENOMINATOR 0x08
#define BASE_IS_HDR 0x04

#define MOST_STOPS 16
#define USUAL_OFFSET (1 / 64.0)

static const gchar *
damaged (void)
{
  return _ ("its metadata is damaged");
}

static const gchar *
darkening (void)
{
  return _ ("it leads from HDR to the ordinary picture, which is not supported");
}

/* NaN once BYTES has run out.  */
static gdouble
take_number (LatSlice *bytes, gboolean is_signed)
{
  guint32 word;

  if (bytes->size < sizeof word)
    return NAN;
  memcpy (&word, bytes->data, sizeof word);
  *bytes = (LatSlice){ bytes->data + sizeof word, bytes->size - sizeof word };
  word = GUINT32_FROM_BE (word);
  return is_signed ? (gdouble) (gint32) word : (gdouble) word;
}

static gdouble
take_fraction (LatSlice *bytes, gboolean is_signed, gdouble common_denominator)
{
  const gdouble numerator = take_number (bytes, is_signed);

  return numerator / (common_denominator ? common_denominator : take_number (bytes, FALSE));
}

static const gchar *
read_iso (LatSlice bytes, LatGainScale *scale)
{
  gdouble *const fields[]
      = { scale->min, scale->max, scale->gamma, scale->offset_sdr, scale->offset_hdr };

  if (bytes.size < 5)
    return damaged ();
  if (bytes.data[0] || bytes.data[1])
    return _ ("its version is newer than this program");

  const guint8 flags = bytes.data[4];
  scale->in_own_space = !(flags & LAT_ISO_IN_PICTURES_SPACE);
  bytes = (LatSlice){ bytes.data + 5, bytes.size - 5 };

  const gdouble common = flags & COMMON_DENOMINATOR ? take_number (&bytes, FALSE) : 0,
                base_headroom = take_fraction (&bytes, FALSE, common),
                other_headroom = take_fraction (&bytes, FALSE, common);
  for (gint c = 0; c < 3; c++)
    for (gsize k = 0; k < G_N_ELEMENTS (fields); k++)
      fields[k][c] = c == 0 || (flags & THREE_CHANNELS)
                         ? take_fraction (&bytes, fields[k] != scale->gamma, common)
                         : fields[k][0];
  return (flags & BASE_IS_HDR) || base_headroom > other_headroom ? darkening () : NULL;
}

typedef struct
{
  LatGainScale *scale;
  gdouble *field; /* whose element is open, or NULL */
  gint n_values;
  gboolean base_is_hdr;
} Reading;

static const gchar *
without_prefix (const gchar *name)
{
  return strchr (name, ':') ? strchr (name, ':') + 1 : name;
}

static gdouble *
field_named (LatGainScale *scale, const gchar *name)
{
  static const gchar *const names[]
      = { "GainMapMin", "GainMapMax", "Gamma", "OffsetSDR", "OffsetHDR" };
  gdouble *const fields[]
      = { scale->min, scale->max, scale->gamma, scale->offset_sdr, scale->offset_hdr };

  for (gsize k = 0; k < G_N_ELEMENTS (names); k++)
    if (g_str_equal (without_prefix (name), names[k]))
      return fields[k];
  return NULL;
}

/* A value holds for the channels after it too, until they get their own.  */
static void
store (gdouble *field, gint channel, const gchar *text)
{
  gchar *end;
  const gdouble value = g_ascii_strtod (text, &end);

  for (gint c = channel; c < 3; c++)
    field[c] = end > text ? value : NAN;
}

static void
on_element (GMarkupParseContext *context G_GNUC_UNUSED, const gchar *name, const gchar **attributes,
            const gchar **values, gpointer data, GError **error G_GNUC_UNUSED)
{
  Reading *reading = data;

  for (gint i = 0; attributes[i]; i++)
    if (field_named (reading->scale, attributes[i]))
      store (field_named (reading->scale, attributes[i]), 0, values[i]);
    else if (g_str_equal (without_prefix (attributes[i]), "BaseRenditionIsHDR"))
      reading->base_is_hdr = g_ascii_strcasecmp (values[i], "true") == 0;
  if (!g_str_has_prefix (name, "rdf:"))
    {
      reading->field = field_named (reading->scale, name);
      reading->n_values = 0;
    }
}

static void
on_text (GMarkupParseContext *context, const gchar *text, gsize length, gpointer data,
         GError **error G_GNUC_UNUSED)
{
  Reading *reading = data;
  const gchar *element = g_markup_parse_context_get_element (context);
  g_autofree gchar *value = g_strstrip (g_strndup (text, length));

  if (reading->field && *value)
    store (reading->field, reading->n_values++, value);
  else if (element && g_str_equal (without_prefix (element), "BaseRenditionIsHDR"))
    reading->base_is_hdr = g_ascii_strcasecmp (value, "true") == 0;
}

static const gchar *
read_xmp (LatSlice packet, LatGainScale *scale)
{
  static const GMarkupParser parser = { .start_element = on_element, .text = on_text };
  Reading reading = { .scale = scale };
  g_autoptr (GMarkupParseContext) context = g_markup_parse_context_new (&parser, 0, &reading, NULL);
  g_autofree gchar *text = g_strndup ((const gchar *) packet.data, packet.size);

  scale->in_own_space = FALSE;
  for (gint c = 0; c < 3; c++)
    {
      scale->min[c] = 0;
      scale->max[c] = NAN; /* it has no default */
      scale->gamma[c] = 1;
      scale->offset_sdr[c] = scale->offset_hdr[c] = USUAL_OFFSET;
    }
  if (!g_markup_parse_context_parse (context, text, -1, NULL))
    return damaged ();
  return reading.base_is_hdr ? darkening () : NULL;
}

static const gchar *
check (const LatGainScale *scale)
{
  for (gint c = 0; c < 3; c++)
    {
      if (!isfinite (scale->min[c] + scale->max[c] + scale->gamma[c] + scale->offset_sdr[c]
                     + scale->offset_hdr[c]))
        return damaged ();
      if (scale->min[c] < -MOST_STOPS || scale->min[c] > scale->max[c] || scale->max[c] > MOST_STOPS
          || scale->gamma[c] < 0.01 || scale->gamma[c] > 100 || fabs (scale->offset_sdr[c]) > 1
          || fabs (scale->offset_hdr[c]) > 1)
        return _ ("its numbers make no sense");
    }
  return NULL;
}

const gchar *
lat_gain_scale_read (LatSlice map, LatGainScale *scale)
{
  const LatSlice iso = lat_jpeg_segment (map, LAT_JPEG_APP2, LAT_ISO_SIGNATURE),
                 xmp = lat_jpeg_segment (map, LAT_JPEG_APP1, LAT_XMP_SIGNATURE);
  const gchar *cause = iso.data ? read_iso (iso, scale) : "";

  if (cause && xmp.data
      && g_strstr_len ((const gchar *) xmp.data, (gssize) xmp.size, LAT_HDRGM_NAMESPACE))
    cause = read_xmp (xmp, scale);
  return cause ? cause : check (scale);
}
