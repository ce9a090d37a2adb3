#include "image/picture.h"

#include "base/limits.h"
#include "base/parallel.h"
#include "image/resize.h"

void
lat_source_read (const LatSource *source, LatSpan *span, gint x, gint y, gint end)
{
  span->x = x;
  span->y = y;
  span->count = MIN (end - x, LAT_SPAN);
  span->width = source->width;
  span->height = source->height;
  source->read (source, span);
}

static void
read_stored (const LatSource *source, LatSpan *span)
{
  const LatPicture *picture = (const LatPicture *) source;

  for (gint c = 0; c < 3; c++)
    memcpy (span->rgb[c], lat_plane_row (picture->rgb[c], span->y) + span->x,
            span->count * sizeof (gfloat));
  if (picture->alpha)
    memcpy (span->alpha, lat_plane_row (picture->alpha, span->y) + span->x,
            span->count * sizeof (gfloat));
}

LatPicture *
lat_picture_from_planes (LatPlane *const rgb[3], LatPlane *alpha, const Babl *space)
{
  LatPicture *picture = g_atomic_rc_box_new0 (LatPicture);

  picture->source = (LatSource){ rgb[0]->width, rgb[0]->height, alpha != NULL, space, read_stored };
  memcpy (picture->rgb, rgb, sizeof picture->rgb);
  picture->alpha = alpha;
  picture->reduced = g_ptr_array_new_with_free_func ((GDestroyNotify) lat_picture_unref);
  g_rec_mutex_init (&picture->lock);
  return picture;
}

LatPicture *
lat_picture_new (gint width, gint height, gboolean has_alpha, const Babl *space, GError **error)
{
  const gint n_planes = has_alpha ? 4 : 3;
  LatPlane *planes[4] = { NULL };

  if (!lat_check_memory (4.0 * n_planes * width * height, error))
    return NULL;
  for (gint c = 0; c < n_planes; c++)
    {
      planes[c] = lat_plane_try_new (width, height, error);
      if (!planes[c])
        {
          while (c--)
            lat_plane_free (planes[c]);
          return NULL;
        }
    }
  return lat_picture_from_planes (planes, planes[3], space);
}

LatPicture *
lat_picture_ref (LatPicture *picture)
{
  return g_atomic_rc_box_acquire (picture);
}

static void
clear_picture (gpointer data)
{
  LatPicture *picture = data;

  for (gint c = 0; c < 3; c++)
    lat_plane_free (picture->rgb[c]);
  lat_plane_free (picture->alpha);
  g_ptr_array_unref (picture->reduced);
  g_clear_pointer (&picture->for_screen, lat_picture_unref);
  g_free (picture->histogram);
  lat_picture_keep_analysis (picture, NULL, NULL, NULL);
  g_rec_mutex_clear (&picture->lock);
}

void
lat_picture_unref (LatPicture *picture)
{
  g_atomic_rc_box_release_full (picture, clear_picture);
}

typedef struct
{
  LatPicture *picture;
  const LatSource *source;
} Rendering;

static void
render_row (gpointer data, gint y)
{
  const Rendering *job = data;
  LatSpan span;

  for (gint x = 0; x < job->source->width; x += LAT_SPAN)
    {
      lat_source_read (job->source, &span, x, y, job->source->width);
      for (gint c = 0; c < 3; c++)
        memcpy (lat_plane_row (job->picture->rgb[c], y) + x, span.rgb[c],
                span.count * sizeof (gfloat));
      if (job->picture->alpha)
        memcpy (lat_plane_row (job->picture->alpha, y) + x, span.alpha,
                span.count * sizeof (gfloat));
    }
}

void
lat_picture_overwrite (LatPicture *picture, const LatSource *source)
{
  lat_picture_keep_analysis (picture, NULL, NULL, NULL);
  lat_parallel_for (source->height, source->width, render_row, &(Rendering){ picture, source });
  g_ptr_array_set_size (picture->reduced, 0);
  g_clear_pointer (&picture->for_screen, lat_picture_unref);
  g_clear_pointer (&picture->histogram, g_free);
}

LatPicture *
lat_picture_render (const LatSource *source, GError **error)
{
  LatPicture *picture
      = lat_picture_new (source->width, source->height, source->has_alpha, source->space, error);

  if (picture)
    lat_picture_overwrite (picture, source);
  return picture;
}

LAT_VECTORISED void
lat_picture_set_row (LatPicture *picture, gint y, const gfloat *restrict pixels)
{
  gfloat *restrict r = lat_plane_row (picture->rgb[0], y),
                   *restrict g = lat_plane_row (picture->rgb[1], y),
                   *restrict b = lat_plane_row (picture->rgb[2], y);
  gfloat *restrict alpha = picture->alpha ? lat_plane_row (picture->alpha, y) : NULL;
  const gint width = picture->source.width;

  if (alpha)
    for (gint x = 0; x < width; x++)
      {
        r[x] = pixels[4 * x];
        g[x] = pixels[4 * x + 1];
        b[x] = pixels[4 * x + 2];
        alpha[x] = lat_clamp (pixels[4 * x + 3], 0, 1);
      }
  else
    for (gint x = 0; x < width; x++)
      {
        r[x] = pixels[3 * x];
        g[x] = pixels[3 * x + 1];
        b[x] = pixels[3 * x + 2];
      }
}

static LatPicture *
resize_picture (const LatPicture *picture, gint width, gint height)
{
  LatPlane *rgb[3], *alpha = picture->alpha ? lat_resize (picture->alpha, width, height) : NULL;

  for (gint c = 0; c < 3; c++)
    {
      rgb[c] = lat_resize_weighted (picture->rgb[c], picture->alpha, width, height);
      if (alpha)
        LAT_EACH (i, alpha)
          rgb[c]->data[i] /= lat_max (alpha->data[i], LAT_TINY);
    }
  return lat_picture_from_planes (rgb, alpha, picture->source.space);
}

LatPicture *
lat_picture_resized (LatPicture *picture, gint width, gint height)
{
  if (width == picture->source.width && height == picture->source.height)
    return picture;

  g_autoptr (GRecMutexLocker) locker = g_rec_mutex_locker_new (&picture->lock);
  for (guint i = 0; i < picture->reduced->len; i++)
    {
      LatPicture *known = picture->reduced->pdata[i];

      if (known->source.width == width && known->source.height == height)
        return known;
    }

  LatPicture *resized = resize_picture (
      MAX (width, height) < LAT_PROXY_SIDE ? lat_picture_within (picture, LAT_PROXY_SIDE) : picture,
      width, height);
  resized->facts = picture->facts;
  g_ptr_array_add (picture->reduced, resized);
  return resized;
}

LatPicture *
lat_picture_for_screen (LatPicture *picture, gint width, gint height)
{
  g_autoptr (GRecMutexLocker) locker = g_rec_mutex_locker_new (&picture->lock);
  const LatSource *last = picture->for_screen;

  if (!last || last->width != width || last->height != height)
    {
      g_clear_pointer (&picture->for_screen, lat_picture_unref);
      picture->for_screen = resize_picture (picture, width, height);
    }
  return lat_picture_ref (picture->for_screen);
}

LatPicture *
lat_picture_within (LatPicture *picture, gint long_side)
{
  gint width = picture->source.width, height = picture->source.height;

  lat_limit_size (&width, &height, long_side);
  return lat_picture_resized (picture, width, height);
}

void
lat_picture_keep_analysis (LatPicture *picture, const gchar *key, gpointer analysis,
                           GDestroyNotify release)
{
  g_rec_mutex_lock (&picture->lock);
  if (picture->analysis)
    picture->release_analysis (picture->analysis);
  g_free (picture->analysis_key);
  picture->analysis_key = g_strdup (key);
  picture->analysis = analysis ? g_atomic_rc_box_acquire (analysis) : NULL;
  picture->release_analysis = release;
  g_rec_mutex_unlock (&picture->lock);
}

gpointer
lat_picture_find_analysis (LatPicture *picture, const gchar *key)
{
  g_rec_mutex_lock (&picture->lock);

  gpointer analysis = g_strcmp0 (key, picture->analysis_key) == 0
                          ? g_atomic_rc_box_acquire (picture->analysis)
                          : NULL;

  g_rec_mutex_unlock (&picture->lock);
  return analysis;
}
