#include "formats/lens.h"

#include "base/parallel.h"

typedef struct
{
  const LatFrame *in;
  LatFrame *out;
  const LatLens *lens;
  const gint *area;
} Warping;

LatLens
lat_perfect_lens (void)
{
  return (LatLens){ .radial = { { 1 }, { 1 }, { 1 } }, .centre = { 0.5, 0.5 } };
}

LAT_INLINE gfloat
catmull_rom (const gfloat p[4], gfloat t)
{
  const gfloat value = p[1]
                       + 0.5f * t
                             * (p[2] - p[0]
                                + t
                                      * (2 * p[0] - 5 * p[1] + 4 * p[2] - p[3]
                                         + t * (3 * (p[1] - p[2]) + p[3] - p[0])));

  return lat_clamp (value, 0.9f * lat_min (p[1], p[2]), lat_min (1.1f * lat_max (p[1], p[2]), 1));
}

LAT_INLINE gfloat
sample (const LatFrame *frame, gint channel, gfloat x, gfloat y)
{
  const gfloat u = lat_clamp (x, 0, (gfloat) frame->width - 1),
               v = lat_clamp (y, 0, (gfloat) frame->height - 1);
  gfloat rows[4], codes[4];

  for (gint row = 0; row < 4; row++)
    {
      for (gint k = 0; k < 4; k++)
        codes[k] = lat_frame_at (frame, channel, CLAMP ((gint) u + k - 1, 0, frame->width - 1),
                                 CLAMP ((gint) v + row - 1, 0, frame->height - 1));
      rows[row] = catmull_rom (codes, u - floorf (u));
    }
  return catmull_rom (rows, v - floorf (v));
}

static gboolean
leaves_alone (const LatLens *lens, gint c)
{
  const gdouble *r = lens->radial[c], *t = lens->tangential[c];

  return r[0] == 1 && r[1] == 0 && r[2] == 0 && r[3] == 0 && t[0] == 0 && t[1] == 0;
}

LAT_VECTORISED static void
warp_row (gpointer data, gint row)
{
  const Warping *job = data;
  const LatFrame *in = job->in;
  const gint width = job->out->width, left = job->area[0], y = job->area[1] + row;
  const gdouble centre_x = job->lens->centre[0] * (in->width - 1),
                centre_y = job->lens->centre[1] * (in->height - 1),
                unit = fmax (hypot (fmax (centre_x, in->width - 1 - centre_x),
                                    fmax (centre_y, in->height - 1 - centre_y)),
                             1);
  g_autofree gfloat *codes = g_new (gfloat, width);

  for (gint c = 0; c < 3; c++)
    {
      const gdouble *r = job->lens->radial[c], *t = job->lens->tangential[c],
                    dy = (y - centre_y) / unit;

      if (leaves_alone (job->lens, c))
        lat_frame_read (in, c, left, y, width, codes);
      else
        for (gint x = 0; x < width; x++)
          {
            const gdouble dx = (left + x - centre_x) / unit, r2 = dx * dx + dy * dy,
                          scale = r[0] + r2 * (r[1] + r2 * (r[2] + r2 * r[3]));

            codes[x] = sample (
                in, c,
                (gfloat) (centre_x
                          + unit * (scale * dx + 2 * t[0] * dx * dy + t[1] * (r2 + 2 * dx * dx))),
                (gfloat) (centre_y
                          + unit * (scale * dy + 2 * t[1] * dx * dy + t[0] * (r2 + 2 * dy * dy))));
          }
      lat_frame_write (job->out, c, 0, row, width, codes);
    }
  if (in->mask)
    memcpy (job->out->mask + (gsize) row * width, in->mask + (gsize) y * in->width + left, width);
}

LatFrame *
lat_frame_through_lens (const LatFrame *frame, const LatLens *lens, const gint area[4],
                        GError **error)
{
  Warping job
      = { frame, lat_frame_like (frame, area[2], area[3], frame->depth, error), lens, area };

  if (job.out)
    lat_parallel_for (area[3], (gsize) 4 * area[2], warp_row, &job);
  return job.out;
}
