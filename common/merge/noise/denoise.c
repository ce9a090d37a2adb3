/* Wiener shrinkage of undecimated wavelets, after Starck, Murtagh and Bijaoui, 1998.  A coefficient
 * is shrunk only as far as noise explains the energy around it, so stars and texture stay.  */
#include "merge/noise/denoise.h"

/* Colour is denoised more strongly: the eye is sensitive to colour noise, and not to colour
 * detail.  */
#define LIGHTNESS_STRENGTH 1.3f
#define COLOUR_STRENGTH 2.0f

/* The share of white noise's variance that each scale holds.  */
static const gfloat white_noise[LAT_NOISE_SCALES] = { 0.641f, 0.0744f, 0.0143f };

LAT_INLINE gint
row_within (const LatDenoiseTile *tile, gint y)
{
  return CLAMP (y, 0, tile->height - 1);
}

/* A 3 by 3 binomial blur whose taps lie REACH apart.  OUT has no padding.  */
LAT_INLINE void
blur_row (const gfloat *restrict above, const gfloat *restrict middle, const gfloat *restrict below,
          gint reach, gint width, gfloat *restrict out)
{
  gfloat line[LAT_SPAN + 2 * LAT_DENOISE_PAD] __attribute__ ((aligned (64)));
  gfloat *restrict sums = line + LAT_DENOISE_PAD;

  for (gint x = 0; x < width; x++)
    sums[x] = (above[x] + below[x]) + 2 * middle[x];
  for (gint k = 1; k <= reach; k++)
    {
      sums[-k] = sums[0];
      sums[width - 1 + k] = sums[width - 1];
    }
  for (gint x = 0; x < width; x++)
    out[x] = ((sums[x - reach] + sums[x + reach]) + 2 * sums[x]) * (1 / 16.0f);
}

#define ROW(plane, y) ((plane)[row_within (tile, y)] + LAT_DENOISE_PAD)

/* Blurs FINE into COARSE.  Their difference is one wavelet scale, whose noisy part is subtracted
 * from RESULT.  */
LAT_VECTORISED static void
shrink_scale (LatDenoiseTile *tile, LatDenoisePlane fine, LatDenoisePlane coarse,
              LatDenoisePlane result, gint reach, gfloat share)
{
  const gint width = tile->width;
  gfloat details[3][LAT_SPAN], squares[3][LAT_SPAN], energy[LAT_SPAN];

  for (gint y = 0; y <= tile->height; y++)
    {
      if (y < tile->height)
        {
          const gfloat *restrict in = ROW (fine, y);
          gfloat *restrict smooth = ROW (coarse, y);

          blur_row (ROW (fine, y - reach), in, ROW (fine, y + reach), reach, width, smooth);
          for (gint x = 0; x < width; x++)
            {
              details[y % 3][x] = in[x] - smooth[x];
              squares[y % 3][x] = lat_square (in[x] - smooth[x]);
            }
        }
      if (y <= LAT_TILE_MARGIN || y > tile->height - LAT_TILE_MARGIN)
        continue;

      const gfloat *restrict variance = ROW (tile->variance, y - 1), *restrict detail
                                                                     = details[(y - 1) % 3];
      gfloat *restrict out = ROW (result, y - 1);
      blur_row (squares[(y - 2) % 3], squares[(y - 1) % 3], squares[y % 3], 1, width, energy);
      for (gint x = 0; x < width; x++)
        out[x] -= detail[x] * lat_min (share * variance[x] / (energy[x] + LAT_TINY), 1);
    }
}

void
lat_denoise (LatDenoiseTile *tile, const LatNoiseSpectrum *spectrum)
{
  for (gint c = 0; c < 3; c++)
    {
      memcpy (tile->work[0], tile->channels[c], tile->height * sizeof tile->work[0][0]);
      for (gint scale = 0; scale < LAT_NOISE_SCALES; scale++)
        shrink_scale (tile, tile->work[scale % 2], tile->work[1 - scale % 2], tile->channels[c],
                      1 << scale,
                      white_noise[scale] * spectrum->energies[c > 0][scale]
                          * (c > 0 ? COLOUR_STRENGTH : LIGHTNESS_STRENGTH));
    }
}
