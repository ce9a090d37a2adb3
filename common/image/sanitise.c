/* Making a picture's values safe to compute with.  */
#include "image/picture.h"

#include "base/parallel.h"

/* No real light stands this far above everything else in its picture.  */
#define ABSURD_GAP_STOPS 30
#define LARGEST_VALUE 1e30f

typedef struct
{
  LatPicture *picture;
  gint32 *row_peaks; /* as bit patterns, which sort as non-negative floats do */
} Sanitising;

LAT_VECTORISED static void
sanitise_row (gpointer data, gint y)
{
  const Sanitising *job = data;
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
lat_picture_sanitise (LatPicture *picture)
{
  g_autofree gint32 *row_peaks = g_new (gint32, picture->source.height);
  LatBits peak = { .bits = 0 };

  lat_parallel_for (picture->source.height, picture->source.width, sanitise_row,
                    &(Sanitising){ picture, row_peaks });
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
