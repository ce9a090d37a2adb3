#include "image/picture.h"

#include "base/limits.h"
#include "base/parallel.h"
#include "image/resize.h"

/* The histogram is indexed by a float's top bits: 128 bins a stop.  */
#define BIN_SHIFT 16
#define N_BINS (1 << (31 - BIN_SHIFT))
#define N_BANDS 8

/* No real light stands this far above everything else in its picture.  */
#define ABSURD_GAP_STOPS 30
#define LARGEST_VALUE 1e30f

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
  g_free (picture->histogram);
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
  lat_parallel_for (source->height, source->width, render_row, &(Rendering){ picture, source });
  g_ptr_array_set_size (picture->reduced, 0);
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

typedef struct
{
  LatPicture *picture;
  gint32 *row_peaks; /* as bits, which order as the values do */
} Taming;

LAT_VECTORISED static void
tame_row (gpointer data, gint y)
{
  const Taming *job = data;
  const gint width = job->picture->source.width;
  gint32 peak = 0;

  for (gint c = 0; c < 3; c++)
    {
      gfloat *row = lat_plane_row (job->picture->rgb[c], y);

      for (gint x = 0; x < width; x++)
        {
          const LatBits value = { .real = lat_max (row[x], 0) };

          row[x] = value.real;
          peak = MAX (peak, value.bits);
        }
    }
  job->row_peaks[y] = peak;
}

/* The largest value below the first absurd gap above the median, from every STRIDE-th pixel.  */
static gfloat
largest_sane_value (const LatPicture *picture, gsize stride)
{
  gfloat largest[256] = { 0 }, sane = 0;
  gsize counts[256] = { 0 }, total = 0, seen = 0;

  for (gint c = 0; c < 3; c++)
    for (gsize i = 0; i < lat_plane_size (picture->rgb[c]); i += stride)
      {
        const LatBits value = { .real = picture->rgb[c]->data[i] };
        const gint stop = (value.bits >> 23) & 0xff;

        if (value.real > 0 && value.real <= LARGEST_VALUE)
          {
            largest[stop] = lat_max (largest[stop], value.real);
            counts[stop]++;
            total++;
          }
      }
  for (gint stop = 0, gap = 0; stop < 256 && (2 * seen <= total || gap < ABSURD_GAP_STOPS); stop++)
    {
      gap = counts[stop] ? 0 : gap + 1;
      seen += counts[stop];
      sane = lat_max (sane, largest[stop]);
    }
  return sane;
}

void
lat_picture_tame (LatPicture *picture)
{
  g_autofree gint32 *row_peaks = g_new (gint32, picture->source.height);
  LatBits peak = { .bits = 0 };

  lat_parallel_for (picture->source.height, picture->source.width, tame_row,
                    &(Taming){ picture, row_peaks });
  for (gint y = 0; y < picture->source.height; y++)
    peak.bits = MAX (peak.bits, row_peaks[y]);
  if (peak.real
      <= fminf (ldexpf (largest_sane_value (picture, 997), ABSURD_GAP_STOPS), LARGEST_VALUE))
    return;

  const gfloat sane = largest_sane_value (picture, 1), ceiling = sane > 0 ? sane : 1;
  for (gint c = 0; c < 3; c++)
    LAT_EACH (i, picture->rgb[c])
      picture->rgb[c]->data[i] = lat_min (picture->rgb[c]->data[i], ceiling);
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
  resized->candelas = picture->candelas;
  resized->black = picture->black;
  resized->contrast = picture->contrast;
  resized->wraps = picture->wraps;
  g_ptr_array_add (picture->reduced, resized);
  return resized;
}

LatPicture *
lat_picture_within (LatPicture *picture, gint long_side)
{
  gint width = picture->source.width, height = picture->source.height;

  lat_limit_size (&width, &height, long_side);
  return lat_picture_resized (picture, width, height);
}

typedef struct
{
  const LatPicture *picture;
  guint32 *counts;
  gint32 peaks[N_BANDS];
} Census;

LAT_VECTORISED static void
count_band (gpointer data, gint band)
{
  Census *census = data;
  const LatPicture *picture = census->picture;
  const gint width = picture->source.width;
  guint32 *counts = census->counts + (gsize) band * N_BINS;
  g_autofree gint32 *bits = g_new (gint32, width);
  gfloat weights[3];
  gint32 peak = 0;

  lat_space_luminance (picture->source.space, weights);
  for (gint y = band; y < picture->source.height; y += N_BANDS)
    {
      const gfloat *r = lat_plane_row (picture->rgb[0], y), *g = lat_plane_row (picture->rgb[1], y),
                   *b = lat_plane_row (picture->rgb[2], y);
      const gfloat *alpha = picture->alpha ? lat_plane_row (picture->alpha, y) : NULL;

      for (gint x = 0; x < width; x++)
        {
          const LatBits light
              = { .real = lat_max (weights[0] * r[x] + weights[1] * g[x] + weights[2] * b[x], 0) };

          bits[x] = alpha && alpha[x] == 0 ? 0 : light.bits;
          peak = MAX (peak, bits[x]);
        }
      for (gint x = 0; x < width; x++)
        counts[bits[x] >> BIN_SHIFT]++;
    }
  census->peaks[band] = peak;
}

static void
take_census (LatPicture *picture)
{
  g_autofree guint32 *counts = g_new0 (guint32, (gsize) N_BANDS * N_BINS);
  Census census = { picture, counts, { 0 } };
  LatBits peak = { .bits = 0 };

  lat_parallel_for (N_BANDS, lat_plane_size (picture->rgb[0]) / N_BANDS, count_band, &census);
  picture->histogram = g_new0 (guint32, N_BINS);
  for (gint band = 0; band < N_BANDS; band++)
    {
      peak.bits = MAX (peak.bits, census.peaks[band]);
      for (gint bin = 1; bin < N_BINS; bin++) /* the first has the black and hidden pixels */
        picture->histogram[bin] += counts[band * N_BINS + bin];
    }
  picture->brightest = peak.real;
}

gfloat
lat_picture_luminance_percentile (LatPicture *picture, gdouble percent)
{
  g_autoptr (GRecMutexLocker) locker = g_rec_mutex_locker_new (&picture->lock);
  gdouble rank = 0;

  if (!picture->histogram)
    take_census (picture);
  for (gint bin = 0; bin < N_BINS; bin++)
    rank += picture->histogram[bin];
  rank *= percent / 100;
  for (gint bin = 0; bin < N_BINS; bin++)
    {
      if (rank < picture->histogram[bin])
        {
          const LatBits value
              = { .bits = (gint32) ((bin + rank / picture->histogram[bin]) * (1 << BIN_SHIFT)) };

          return lat_min (value.real, picture->brightest);
        }
      rank -= picture->histogram[bin];
    }
  return picture->brightest;
}

LatPlane *
lat_picture_luminance (const LatPicture *picture)
{
  LatPlane *luminance = lat_plane_new_filled (picture->source.width, picture->source.height, 0);
  gfloat weights[3];

  lat_space_luminance (picture->source.space, weights);
  for (gint c = 0; c < 3; c++)
    lat_plane_add (luminance, weights[c], picture->rgb[c]);
  return luminance;
}
