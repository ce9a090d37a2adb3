#include "merge/gain-maps.h"

#include "base/limits.h"

#include "formats/codecs/jpeg.h"
#include "gain-map/container.h"
#include "image/convert.h"

typedef struct
{
  LatSource source;
  const LatSource *ordinary;
  LatGainScale scale;
  LatPlane *codes[3]; /* of the map */
} Rendition;

LAT_VECTORISED static void
read_rendition (const LatSource *source, LatSpan *span)
{
  const Rendition *self = (const Rendition *) source;
  gfloat codes[LAT_SPAN];

  self->ordinary->read (self->ordinary, span);
  for (gint c = 0; c < 3; c++)
    {
      const gfloat min = (gfloat) self->scale.min[c], max = (gfloat) self->scale.max[c],
                   power = 1 / (gfloat) self->scale.gamma[c],
                   before = (gfloat) self->scale.offset_sdr[c],
                   after = (gfloat) self->scale.offset_hdr[c];

      lat_span_sample (span, self->codes[c], FALSE, codes);
      for (gint i = 0; i < span->count; i++)
        span->rgb[c][i] = lat_max (
            (span->rgb[c][i] + before)
                    * lat_exp2 (lat_mix (min, max, codes[i] > 0 ? lat_pow (codes[i], power) : 0))
                - after,
            0);
    }
}

static LatFrame *
apply_map (const LatFrame *frame, LatSlice jpeg, const LatGainScale *scale, GError **error)
{
  g_autoptr (GBytes) bytes = g_bytes_new_static (jpeg.data, jpeg.size);
  g_autoptr (LatFrame) stored
      = lat_jpeg_decode (bytes, frame->name, NULL, 1, error),
      map = stored ? lat_frame_turned (stored, frame->tags.orientation, FALSE, error) : NULL;
  /* A map that has no profile of its own is taken to be in the picture's space.  */
  const gboolean has_space
      = scale->in_own_space && lat_jpeg_segment (jpeg, LAT_JPEG_APP2, "ICC_PROFILE").data;
  g_autoptr (LatFrame) profiled
      = map && has_space ? lat_jpeg_decode (bytes, frame->name, &(LatTags){ 0 }, 8, NULL) : NULL;
  const LatFrameView view = lat_frame_view (frame);
  const LatConverted ordinary
      = lat_converted (&view.source, profiled ? profiled->space : frame->space);
  Rendition rendition = { ordinary.source, &ordinary.source, *scale, { NULL } };

  if (!map || !lat_check_memory (12.0 * map->width * map->height, error))
    return NULL;
  rendition.source.read = read_rendition;
  for (gint c = 0; c < 3; c++)
    rendition.codes[c] = lat_frame_reduce (map, c, 1, NULL);

  g_autoptr (LatPicture) picture = lat_picture_render (&rendition.source, error);
  LatFrame *hdr = picture ? lat_frame_from_picture (frame->name, picture, LAT_F32, error) : NULL;
  for (gint c = 0; c < 3; c++)
    lat_plane_free (rendition.codes[c]);
  if (hdr)
    {
      hdr->path = g_strdup (frame->path);
      hdr->tags = frame->tags;
      hdr->origin = LAT_FROM_SENSOR;
    }
  return hdr;
}

void
lat_read_gain_maps (GPtrArray *frames, gboolean wanted, GString *notes)
{
  gboolean told = FALSE;

  for (guint i = 0; i < frames->len; i++)
    {
      LatFrame *frame = frames->pdata[i];
      g_autoptr (GBytes) bytes = frame->path ? lat_file_map (frame->path, NULL) : NULL;
      g_autofree gchar *name = lat_frame_short_name (frame);
      g_autoptr (GError) error = NULL;
      LatGainScale scale;
      LatSlice map;
      const gchar *cause = bytes ? lat_gain_map_find ((LatSlice){ g_bytes_get_data (bytes, NULL),
                                                                  g_bytes_get_size (bytes) },
                                                      &map, &scale)
                                 : "";
      LatFrame *hdr = wanted && !cause ? apply_map (frame, map, &scale, &error) : NULL;

      if (hdr)
        {
          frames->pdata[i] = hdr;
          lat_frame_unref (frame);
        }
      else if (wanted && (error || *cause))
        lat_note (notes, _ ("The gain map of '%s' was not used: %s"), name,
                  error ? error->message : cause);
      else if (!cause && !told)
        lat_note (notes, _ ("'%s' has a gain map. The merge's option gain-map=yes applies it."),
                  name);
      told |= !cause;
    }
}
