/* How much a frame counts at each code.  */
#include "merge/stages.h"

/* Makes the weights by noise about 1 at the reference frame's white.  */
#define UNIT_VARIANCE 1e-4f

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

void
lat_find_weights (LatMerge *merge)
{
  const LatWeights kind = lat_merge_options (merge)->weights;

  for (gint j = 0; j < merge->n_shots; j++)
    {
      LatShot *shot = &merge->shots[j];
      const gfloat exposure = (gfloat) exp2 (CLAMP (shot->stops, -30, 30));
      /* Compression leaves blocks in the nearly black codes, which noise alone does not show.  */
      const gfloat murk = j < merge->moment ? lat_square (shot->frame->step * lat_response_slope (&merge->response, merge->black[1] + 0.03f)) : 0;

      for (gint i = 0; i < LAT_CODE_TABLE; i++)
        {
          const gfloat code = (gfloat) i / (LAT_CODE_TABLE - 1);
          const gfloat variance = lat_noise_variance (merge, shot, code);
          /* An error of the response, which no difference between frames shows as noise.  */
          const gfloat unmeasured = 0.5f * lat_typical_variance (merge, shot, code);
          /* Where the classic weights are all 0, in black, the longest exposure is the best guess.
           */
          const gfloat weight
              = kind == LAT_WEIGHTS_NOISE
                    ? UNIT_VARIANCE * exposure * exposure / (variance + unmeasured)
                    : lat_weight (kind, &merge->response, code) + 1e-9f * exposure;

          shot->weight[i] = weight * lat_unclipped (code, shot->white);
          shot->variance[i] = (variance + murk * (1 - lat_legible (code - merge->black[1], shot->frame->step))) / (exposure * exposure);
        }
    }
}
