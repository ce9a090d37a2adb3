#include "lens/lens.h"

#define LAST_NODE (LAT_SHADING_SIDE - 1)

LatLens
lat_perfect_lens (gint width, gint height)
{
  return (LatLens){ .radial = { { 1 }, { 1 }, { 1 } },
                    .centre = { (width - 1) / 2.0, (height - 1) / 2.0 },
                    .radius = fmax (hypot (width - 1, height - 1) / 2, 1) };
}

gboolean
lat_lens_is_achromatic (const LatLens *lens)
{
  gboolean alike = TRUE;

  for (gint c = 0; c < 3; c += 2)
    for (gint k = 0; k < 4; k++)
      alike &= lens->radial[c][k] == lens->radial[1][k]
               && lens->tangential[c][k % 2] == lens->tangential[1][k % 2];
  return alike;
}

LAT_VECTORISED void
lat_lens_map (const LatLens *lens, gint channel, gfloat *restrict xs, gfloat *restrict ys,
              gint count)
{
  const gdouble *r = lens->radial[channel], *t = lens->tangential[channel];
  const gfloat k0 = (gfloat) (r[0] - 1), k1 = (gfloat) r[1], k2 = (gfloat) r[2], k3 = (gfloat) r[3],
               t0 = (gfloat) t[0], t1 = (gfloat) t[1];
  const gfloat centre_x = (gfloat) lens->centre[0], centre_y = (gfloat) lens->centre[1],
               radius = (gfloat) lens->radius, per_radius = 1 / radius;

  for (gint i = 0; i < count; i++)
    {
      const gfloat dx = lat_clamp ((xs[i] - centre_x) * per_radius, -2, 2),
                   dy = lat_clamp ((ys[i] - centre_y) * per_radius, -2, 2), r2 = dx * dx + dy * dy,
                   growth = k0 + r2 * (k1 + r2 * (k2 + r2 * k3));

      xs[i] = lat_clamp (
          xs[i] + radius * (growth * dx + 2 * t0 * dx * dy + t1 * (r2 + 2 * dx * dx)), -1e6f, 1e6f);
      ys[i] = lat_clamp (
          ys[i] + radius * (growth * dy + 2 * t1 * dx * dy + t0 * (r2 + 2 * dy * dy)), -1e6f, 1e6f);
    }
}

gfloat
lat_shading_at (const LatShading *shading, gint channel, gfloat across, gfloat down)
{
  const LatPlane gains = { LAT_SHADING_SIDE, LAT_SHADING_SIDE, (gfloat *) shading->gains[channel] };

  return shading->present ? lat_plane_sample (&gains, LAST_NODE * across, LAST_NODE * down) : 1;
}

LAT_VECTORISED void
lat_shading_apply (const LatShading *shading, gint x, gint y, gint width, gint height,
                   LatSpan *restrict span)
{
  const gint count = span->count;

  for (gint c = 0; shading->present && c < 3; c++)
    {
      gfloat row[LAT_SHADING_SIDE], gains[LAT_SPAN];

      for (gint k = 0; k <= LAST_NODE; k++)
        row[k] = lat_shading_at (shading, c, (gfloat) k / LAST_NODE,
                                 ((gfloat) y + 0.5f) / (gfloat) height);
      for (gint i = 0; i < count; i++)
        gains[i] = ((gfloat) (x + i) + 0.5f) * (LAST_NODE / (gfloat) width);
      lat_lookup_all (row, LAT_SHADING_SIDE, gains, count);
      for (gint i = 0; i < count; i++)
        span->rgb[c][i] *= gains[i];
    }
}
