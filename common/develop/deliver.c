#include "develop/deliver.h"

#include "image/convert.h"
#include "image/resize.h"

static const struct
{
  const gchar *name;
  gfloat xy[8];  /* of red, green, blue and white */
  gdouble gamma; /* 0 for the sRGB curve */
} spaces[] = {
  [LAT_SPACE_SRGB] = { "sRGB", { 0.64f, 0.33f, 0.3f, 0.6f, 0.15f, 0.06f, 0.3127f, 0.329f }, 0 },
  [LAT_SPACE_P3]
  = { "Display P3", { 0.68f, 0.32f, 0.265f, 0.69f, 0.15f, 0.06f, 0.3127f, 0.329f }, 0 },
  [LAT_SPACE_ADOBE] = { "Compatible with Adobe RGB (1998)",
                        { 0.64f, 0.33f, 0.21f, 0.71f, 0.15f, 0.06f, 0.3127f, 0.329f },
                        563 / 256.0 },
  [LAT_SPACE_PROPHOTO]
  = { "ProPhoto RGB",
      { 0.7347f, 0.2653f, 0.1596f, 0.8404f, 0.0366f, 0.0001f, 0.3457f, 0.3585f },
      1.8 },
};

/* A finished picture in an output space.  It owns nothing.  */
typedef struct
{
  LatSource source;
  const LatSource *converted;
  gfloat weights[3], gamma;
} Output;

/* The writers always apply the sRGB curve.  For a space with another curve, apply that curve and
 * then the inverse of sRGB's.  */
LAT_VECTORISED static void
read_output (const LatSource *source, LatSpan *span)
{
  const Output *self = (const Output *) source;
  const gfloat power = self->gamma > 0 ? 1 / self->gamma : 0;

  self->converted->read (self->converted, span);
  lat_span_fit_gamut (span, self->weights, 0, 1);
  for (gint c = 0; power > 0 && c < 3; c++)
    for (gint i = 0, count = span->count; i < count; i++)
      span->rgb[c][i] = lat_decode (lat_pow (span->rgb[c][i], power));
}

static gboolean
write_in_space (const LatSource *picture, LatOutputSpace chosen, const gchar *path, LatExport how,
                const LatProgress *progress, GError **error)
{
  const Babl *space
      = chosen == LAT_SPACE_SOURCE ? NULL : lat_space_from_chromaticities (spaces[chosen].xy);

  if (!space)
    return chosen == LAT_SPACE_SOURCE
               ? lat_export (picture, path, &how, progress, error)
               : lat_fail_write (error, path, _ ("too many colour profiles are in use"));

  const LatConverted converted = lat_converted (picture, space);
  Output output = { converted.source, &converted.source, { 0 }, (gfloat) spaces[chosen].gamma };
  g_autoptr (GBytes) profile = how.profile
      = lat_space_icc (space, spaces[chosen].gamma, spaces[chosen].name);

  output.source.read = read_output;
  lat_space_luminance (space, output.weights);
  return lat_export (&output.source, path, &how, progress, error);
}

/* Returns SOURCE if its long side is at most SIZE.  Otherwise it stores a reduced copy in *SMALL
 * and returns that copy's source, or NULL on error.  */
static const LatSource *
limit_size (const LatSource *source, gint size, LatPicture **small, GError **error)
{
  gint width = source->width, height = source->height;

  if (size == LAT_AUTO || size >= MAX (width, height))
    return source;
  lat_fit_size (&width, &height, size);
  *small = lat_render_resized (source, width, height, error);
  return *small ? &(*small)->source : NULL;
}

/* A gain map applies to the channels that the file has, so it is found in the file's primaries.  */
static LatPicture *
find_gains (const LatDevelopment *development, const LatSource *finished,
            const LatBatchSettings *settings, LatSeriesLook *series, GError **error)
{
  const Babl *chosen = settings->gain_map && settings->space != LAT_SPACE_SOURCE
                           ? lat_space_from_chromaticities (spaces[settings->space].xy)
                           : NULL,
             *space = chosen ? chosen : finished->space;
  g_autoptr (LatPicture) small = NULL;
  const LatSource *scene = limit_size (&development->scene->source, settings->size, &small, error);

  if (!scene)
    return NULL;

  const LatConverted real = lat_converted (scene, space), shown = lat_converted (finished, space);
  return lat_gains_new (&real.source, &shown.source, (gfloat) settings->headroom,
                        series ? &series->mid_tones : NULL, error);
}

gboolean
lat_deliver (const LatDevelopment *development, const LatBatchSettings *settings,
             LatSeriesLook *series, const gchar *path, LatExport how, const LatProgress *progress,
             GError **error)
{
  const LatDelivery *delivery = lat_delivery_of (settings);
  const gboolean is_avif = delivery->format == LAT_FORMAT_HEIF,
                 has_gains = is_avif || (settings->gain_map && delivery->format == LAT_FORMAT_JPEG);
  const LatFiltered filtered
      = lat_filtered (&development->scene->source, development->finish, NULL);
  g_autoptr (LatPicture) small = NULL;
  const LatSource *picture = limit_size (
      development->finish && !delivery->merged_light ? &filtered.source : filtered.input,
      settings->size, &small, error);
  g_autoptr (LatPicture) gains
      = picture && has_gains ? find_gains (development, picture, settings, series, error) : NULL;

  if (!picture || (has_gains && !gains))
    return FALSE;
  if (!path)
    return TRUE;
  how.format = delivery->format;
  how.quality = settings->quality;
  how.provenance = development->provenance;
  if (is_avif)
    {
      g_autoptr (LatFilter) rendition = lat_gains_filter (gains);
      const LatFiltered bright = lat_filtered (picture, rendition, NULL);

      return lat_export (&bright.source, path, &how, progress, error);
    }
  how.gain_map = gains;
  return write_in_space (picture, delivery->merged_light ? LAT_SPACE_SOURCE : settings->space, path,
                         how, progress, error);
}
