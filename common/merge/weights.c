/* How much a frame counts at each code.  */
#include "merge/stages.h"

/* A typical sensor at its base ISO, in light of which 1 clips: 10,000 electrons at the top, and
 * between 4 and 5 of read noise.  */
#define SHOT_NOISE 1e-4f
#define READ_NOISE 2e-7f

gfloat
lat_weight (LatWeights kind, const LatResponse *response, gfloat code)
{
  const gfloat hat = 1 - powf (2 * code - 1, 12);

  switch (kind)
    {
    case LAT_WEIGHTS_TRIANGLE: /* Debevec and Malik, 1997 */
      return 2 * lat_min (code, 1 - code);
    case LAT_WEIGHTS_GAUSSIAN: /* Robertson, Borman and Stevenson, 1999 */
      return lat_max (expf (-16 * lat_square (code - 0.5f)) - expf (-4), 0) / (1 - expf (-4));
    case LAT_WEIGHTS_MANN_PICARD: /* 1995: the slope from light to code */
      return hat / lat_max (lat_response_slope (response, code), 1e-3f);
    case LAT_WEIGHTS_MITSUNAGA: /* and Nayar, 1999: signal over noise */
      return lat_response_light (response, 1, code)
             / lat_max (lat_response_slope (response, code), 1e-3f);
    default: /* Reinhard, Ward, Pattanaik and Debevec, 2005 */
      return hat;
    }
}

/* After Granados et al., "Optimal HDR Reconstruction with Linear Digital Cameras", 2010, with a
 * term for rounding and JPEG error.  */
gfloat
lat_noise_variance (const LatMerge *merge, const LatShot *shot, gfloat code)
{
  gdouble base_iso = G_MAXDOUBLE;

  for (gint j = 0; j < merge->n_shots; j++)
    base_iso = fmin (base_iso, merge->shots[j].frame->tags.iso);

  /* Only the ratio is used: without the sensor's size, an ISO says little by itself.  */
  const gfloat amplified = base_iso > 0 ? (gfloat) (shot->frame->tags.iso / base_iso) : 1;
  /* Where a contrasty curve runs flat into black, its slope would understate the error.  */
  const gfloat slope
      = lat_response_slope (&merge->response, lat_max (code, merge->black[1] + 0.03f));
  return SHOT_NOISE * amplified * lat_response_light (&merge->response, 1, code)
         + READ_NOISE * amplified * amplified + lat_square (slope * shot->frame->step);
}

void
lat_find_weights (LatMerge *merge)
{
  const LatWeights kind = lat_merge_options (merge)->weights;

  for (gint j = 0; j < merge->n_shots; j++)
    {
      LatShot *shot = &merge->shots[j];
      const gfloat exposure = (gfloat) exp2 (CLAMP (shot->stops, -30, 30));

      for (gint i = 0; i < LAT_CODE_TABLE; i++)
        {
          const gfloat code = (gfloat) i / (LAT_CODE_TABLE - 1);
          /* Where the classic weights are all 0, in black, the longest exposure is the best guess.
           */
          const gfloat weight
              = kind == LAT_WEIGHTS_NOISE
                    ? SHOT_NOISE * exposure * exposure / lat_noise_variance (merge, shot, code)
                    : lat_weight (kind, &merge->response, code) + 1e-9f * exposure;

          shot->weight[i] = weight * lat_unclipped (code, shot->white);
        }
    }
}
