/* How much a frame counts at each code.  */
#include "merge/stages.h"

#include "image/blur.h"

/* Makes the weights by noise about 1 at the reference frame's white.  */
#define UNIT_VARIANCE 1e-4f

#define WHOLLY_CLIPPED 0.995f /* of the frame's white */
#define RESPONSE_ERROR 0.5f   /* of an ordinary camera's variance */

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

/* A darker shot with less than this share of the weight changes nothing that can be seen.  */
#define NEGLIGIBLE_SHARE 0.08f

/* Most frames of a long bracket have no say in most places, and need not be read there.  */
LAT_VECTORISED static void
find_needed (LatMerge *merge)
{
  g_autoptr (LatPlane) total
      = lat_plane_new_filled (merge->shots[0].peak->width, merge->shots[0].peak->height, 0);

  for (gint j = merge->n_shots - 1; j >= 0; j--)
    {
      LatShot *shot = &merge->shots[j];
      g_autoptr (LatPlane) needed = lat_plane_new_like (total);

      LAT_EACH (i, total)
        {
          const gfloat peak = shot->peak->data[i],
                       weight = lat_worth_weight (shot->worth[(gint) (peak * (LAT_WORTHS - 1))]),
                       trust = shot->trust ? shot->trust->data[i] : 1,
                       mean = lat_max3 (shot->codes[0]->data[i], shot->codes[1]->data[i],
                                        shot->codes[2]->data[i]);

          needed->data[i]
              = (gfloat) (total->data[i] == 0
                              ? j <= merge->moment || mean < WHOLLY_CLIPPED * shot->white
                              : trust * weight > NEGLIGIBLE_SHARE * total->data[i]);
          total->data[i] += shot->cover->data[i] * trust * weight;
        }
      if (j != merge->moment)
        shot->needed = lat_dilate (needed, 1);
    }
}

static guint32
worth_of (gfloat weight, gfloat variance)
{
  return ((guint32) (LatBits){ .real = weight }.bits & 0xffff0000)
         | (guint32) (LatBits){ .real = variance }.bits >> 16;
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
      const gfloat murk = j < merge->moment
                              ? lat_square (shot->frame->step
                                            * lat_response_slope (&merge->response,
                                                                  merge->black[1] + LAT_TOE_CODE))
                              : 0;

      for (gint i = 0; i < LAT_WORTHS; i++)
        {
          const gfloat code = (gfloat) i / (LAT_WORTHS - 1);
          const gfloat variance = lat_noise_variance (merge, shot, code);
          /* An error of the response, which no difference between frames shows as noise.  */
          const gfloat unmeasured = RESPONSE_ERROR * lat_typical_variance (merge, shot, code);
          /* Where the classic weights are all 0, in black, the longest exposure is the best guess.
           */
          const gfloat weight = kind == LAT_WEIGHTS_NOISE
                                    ? UNIT_VARIANCE * exposure * exposure / (variance + unmeasured)
                                    : lat_weight (kind, &merge->response, code) + 1e-9f * exposure;

          shot->worth[i] = worth_of (
              weight * lat_unclipped (code, shot->white),
              (variance + murk * (1 - lat_legible (code - merge->black[1], shot->frame->step)))
                  / (exposure * exposure));
        }
    }
  if (kind == LAT_WEIGHTS_NOISE && !merge->source.has_alpha
      && lat_merge_gap (merge) <= LAT_WIDE_GAP)
    find_needed (merge);
}
