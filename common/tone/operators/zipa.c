/* Zipa and Ignatenko's operator, 2016: Shan's solver on CIECAM02 brightness, guided by the
 * brightness induction model of Otazu, Vanrell and Parraga, 2008.  The viewing conditions are ours
 * (D65, 100 cd/m2, average surround), and the way back is one gain on RGB: the response is so
 * nearly a power that inverting the whole model comes to the same.  */
#include "tone/windows.h"

#include "image/blur.h"

#define RESPONSE_POWER 0.42f
#define BRIGHTNESS_POWER 0.665f
#define N_SCALES 7

typedef struct
{
  gdouble peak, epsilon;
} Settings;

static const LatParam params[]
    = { LAT_PARAM (DOUBLE, Settings, peak, "peak-scale", LAT_RANGE (2, 6, 4), .label = N_ ("Si_ze"),
                   .tooltip = N_ ("The scale, in octaves, at which the eye sees contrast best")),
        LAT_PARAM (DOUBLE, Settings, epsilon, "epsilon", LAT_RANGE (0.01, 1, 0.1),
                   .flags = LAT_LOGARITHMIC, .label = N_ ("Guidance"),
                   .tooltip = N_ ("How closely each window must take its wanted slope")),
        LAT_PARAM_END };

static LatPlane *
brightness_of (const LatScene *scene)
{
  /* From sRGB through CAT02 to Hunt, Pointer and Estevez's cones.  */
  static const gfloat to_cones[9]
      = { 0.3205f, 0.6369f, 0.0426f, 0.1620f, 0.7566f, 0.0814f, 0.0172f, 0.1087f, 0.8741f };
  static const gfloat shares[3] = { 2, 1, 0.05f };
  const gfloat luminance_level = 0.7937f, background = 0.2f;
  LatPlane *brightness = lat_plane_new_filled (scene->stops->width, scene->stops->height, 0);
  gfloat low, high;

  for (gint cone = 0; cone < 3; cone++)
    {
      const gfloat *row = to_cones + 3 * cone;

      LAT_EACH (i, brightness)
        {
          const gfloat t
              = lat_pow (luminance_level * background
                             * (row[0] * scene->rgb[0]->data[i] + row[1] * scene->rgb[1]->data[i]
                                + row[2] * scene->rgb[2]->data[i]),
                         RESPONSE_POWER);

          brightness->data[i] += shares[cone] * 400 * t / (t + 27.13f);
        }
    }
  LAT_EACH (i, brightness)
    brightness->data[i] = lat_pow (brightness->data[i], BRIGHTNESS_POWER);
  lat_plane_range (brightness, &low, &high);
  lat_plane_scale (brightness,
                   1 / lat_max (lat_meter_read (scene->meter, "peak", high, NAN), 1e-3f), 0);
  return brightness;
}

/* Adds BAND to SEEN, weighted by how much it stands out from its surround.  */
static void
add_induced (LatPlane *seen, const LatPlane *band, gint radius, gfloat octaves_from_peak)
{
  g_autoptr (LatPlane) squares = lat_plane_product (band, band),
                       centre = lat_box_blur (squares, radius),
                       wide = lat_box_blur (squares, 3 * radius);
  const gfloat inner = lat_square ((2 * (gfloat) radius + 1) / (6 * (gfloat) radius + 1));
  const gfloat induced = lat_bell (octaves_from_peak / 1.25f),
               least = octaves_from_peak < 2 ? lat_bell ((octaves_from_peak - 2) / 2) : 1;

  LAT_EACH (i, band)
    {
      const gfloat middle = lat_max (centre->data[i], 0),
                   surround = lat_max (wide->data[i] - inner * middle, 0) / (1 - inner);

      seen->data[i] += band->data[i] * (induced * middle / (middle + surround + 1e-12f) + least);
    }
}

static LatPlane *
perceive (const LatPlane *brightness, const LatScene *scene, gfloat peak)
{
  static const gfloat taps[] = { 1 / 16.0f, 4 / 16.0f, 6 / 16.0f, 4 / 16.0f, 1 / 16.0f };
  const gint extra = lat_scene_extra_levels (scene);
  g_autoptr (LatPlane) rest = lat_plane_copy (brightness);
  LatPlane *seen = lat_plane_new_filled (rest->width, rest->height, 0);

  for (gint scale = 1; scale <= N_SCALES + extra; scale++)
    {
      g_autoptr (LatPlane) across = lat_convolve (rest, taps, 2, 1 << (scale - 1), LAT_ACROSS),
                           down = lat_convolve (rest, taps, 2, 1 << (scale - 1), LAT_DOWN);
      LatPlane *both = lat_convolve (across, taps, 2, 1 << (scale - 1), LAT_DOWN);
      const LatPlane *bands[] = { across, down, rest };

      lat_plane_add (across, -1, both);
      lat_plane_add (down, -1, both);
      LAT_EACH (i, rest)
        rest->data[i] -= across->data[i] + down->data[i] + both->data[i];
      for (gint k = 0; k < 3; k++)
        add_induced (seen, bands[k], 1 << scale, (gfloat) (scale - extra) - peak);
      lat_plane_replace (&rest, both);
    }
  lat_plane_add (seen, 1, rest);
  return seen;
}

static void
analyse (gconstpointer data, const LatScene *scene, LatModel *model)
{
  const Settings *settings = data;
  g_autoptr (LatPlane) brightness = brightness_of (scene),
                       guidance = perceive (brightness, scene, (gfloat) settings->peak);

  LAT_EACH (i, guidance)
    guidance->data[i] = 1 / lat_max (guidance->data[i], 0.03f);

  g_autoptr (LatPlane) target
      = lat_solve_windows (brightness, guidance, (gfloat) settings->epsilon);
  lat_stretch_solution (target, scene);
  LAT_EACH (i, target)
    target->data[i] = lat_log2 (0.25f + 0.75f * lat_clamp (target->data[i], -0.1f, 1.1f))
                      / (RESPONSE_POWER * BRIGHTNESS_POWER);
  lat_model_finish (model, scene, target, 0);
}

const LatOperator lat_operator_zipa = {
  .table = { .name = "zipa",
             .label = N_ ("Perceptual windows (Zipa)"),
             .blurb = N_ ("Linear windows steered by a model of vision: softer and more natural."),
             .params = params,
             .size = sizeof (Settings) },
  .analyse = analyse,
};
