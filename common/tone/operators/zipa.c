/* Zipa and Ignatenko's operator, 2016: Shan's solver on CIECAM02 brightness, guided by the
 * brightness induction model of Otazu, Vanrell and Parraga, 2008.  The response is so nearly a
 * power that by default the way back is one gain on RGB.  */
#include "tone/windows.h"

#include "image/blur.h"
#include "tone/ciecam02.h"

#define N_SCALES 7
#define USUAL_EPSILON 0.1
#define INDUCTION 1.5f /* of the peak scale's contrast, added to the finished form */
#define PINS_A_ROW 33  /* released pins number the two ends 0 and 32 */
#define CUT_PERCENT 0.5

typedef struct
{
  gdouble peak, width, epsilon, candelas, background;
  LatSurround surround;
  enum
  {
    FINISHED,
    PAPER
  } form;
} Settings;

enum
{
  LEVEL,
  ALPHA,
  PEAK,
  FLOOR,
  WEIGHTS
};

static const LatChoice forms[]
    = { { "finished", N_ ("Finished") }, { "paper", N_ ("As published") }, { NULL, NULL } };
static const LatChoice surrounds[] = {
  { "average", N_ ("Average") }, { "dim", N_ ("Dim") }, { "dark", N_ ("Dark") }, { NULL, NULL }
};

static const LatParam params[] = {
  LAT_PARAM (DOUBLE, Settings, peak, "peak-scale", LAT_RANGE (2, 6, 4), .label = N_ ("Si_ze"),
             .tooltip = N_ ("The scale, in octaves, at which the eye sees contrast best")),
  LAT_PARAM (DOUBLE, Settings, width, "peak-width", LAT_RANGE (0.25, 4, 1.25),
             .flags = LAT_ADVANCED | LAT_LOGARITHMIC, .label = N_ ("Width"),
             .tooltip
             = N_ ("The width, in octaves, of the contrast sensitivity curve about that scale")),
  LAT_PARAM (DOUBLE, Settings, epsilon, "epsilon", LAT_RANGE (0.01, 1, 0.1),
             .flags = LAT_LOGARITHMIC, .label = N_ ("Guidance"),
             .tooltip = N_ ("How closely each window must take its wanted slope")),
  LAT_PARAM (
      CHOICE, Settings, form, "form", .choices = forms, .flags = LAT_ADVANCED, .label = N_ ("Form"),
      .tooltip = N_ ("The paper's own way from the solution to colours, or the shared finish")),
  LAT_PARAM (DOUBLE, Settings, candelas, "adapting-luminance", LAT_RANGE (0.1, 10000, 100),
             .flags = LAT_NO_CONTROL, .label = N_ ("Adapting luminance"),
             .tooltip = N_ ("CIECAM02's viewing conditions, in cd/m²")),
  LAT_PARAM (DOUBLE, Settings, background, "background", LAT_RANGE (1, 100, 20),
             .flags = LAT_NO_CONTROL, .label = N_ ("Background"),
             .tooltip = N_ ("CIECAM02's viewing conditions, in percent of white")),
  LAT_PARAM (CHOICE, Settings, surround, "surround", .choices = surrounds, .flags = LAT_NO_CONTROL,
             .label = N_ ("Surround"),
             .tooltip = N_ ("CIECAM02's viewing conditions: the room around the picture")),
  LAT_PARAM_END
};

/* Returns CIECAM02's brightness, scaled to a maximum of 1, and fills in the cone RESPONSES.  */
static LatPlane *
brightness_of (const LatScene *scene, gfloat *k, LatPlane *const responses[3])
{
  LatPlane *brightness = lat_plane_new_like (scene->stops);
  gfloat low, high;

  LAT_EACH (i, brightness)
    {
      gfloat cones[3];

      lat_cone_responses (
          k[LEVEL],
          (gfloat[]){ scene->rgb[0]->data[i], scene->rgb[1]->data[i], scene->rgb[2]->data[i] },
          cones);
      brightness->data[i] = lat_brightness (k[ALPHA], cones);
      for (gint c = 0; c < 3; c++)
        responses[c]->data[i] = cones[c];
    }
  lat_plane_range (brightness, &low, &high);
  k[PEAK] = lat_max (lat_meter_read (scene->meter, "peak", high, NAN), 1e-3f);
  lat_plane_scale (brightness, 1 / k[PEAK], 0);
  return brightness;
}

/* Adds BAND to SEEN, weighted by how much it stands out from its surround.  */
static void
add_induced (LatPlane *seen, const LatPlane *band, gint radius, gfloat octaves_from_peak,
             gfloat width)
{
  g_autoptr (LatPlane) squares = lat_plane_product (band, band),
                       centre = lat_box_blur (squares, radius),
                       wide = lat_box_blur (squares, 3 * radius);
  const gfloat inner = lat_square ((2 * (gfloat) radius + 1) / (6 * (gfloat) radius + 1));
  const gfloat induced = lat_bell (octaves_from_peak / width),
               least = octaves_from_peak < 2 ? lat_bell ((octaves_from_peak - 2) / 2) : 1;

  LAT_EACH (i, band)
    {
      const gfloat middle = lat_max (centre->data[i], 0),
                   surround = lat_max (wide->data[i] - inner * middle, 0) / (1 - inner);

      seen->data[i] += band->data[i] * (induced * middle / (middle + surround + 1e-12f) + least);
    }
}

static LatPlane *
perceive (const LatPlane *brightness, const LatScene *scene, gfloat peak, gfloat width)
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
        add_induced (seen, bands[k], 1 << scale, (gfloat) (scale - extra) - peak, width);
      lat_plane_replace (&rest, both);
    }
  lat_plane_add (seen, 1, rest);
  return seen;
}

/* The paper's conversion back to RGB, for one pixel whose brightness is to be WANTED.  The
 * responses are scaled to that brightness, stretched so that their ends meet those of the original
 * responses, and inverted.  */
static void
restore_rgb (const LatModel *model, gfloat wanted, gfloat rgb[3])
{
  const gfloat *k = model->constants;
  gfloat responses[3];

  lat_cone_responses (k[LEVEL], rgb, responses);

  const gfloat gain = lat_pow (
      wanted * k[PEAK] / lat_max (lat_brightness (k[ALPHA], responses), 1e-9f), 1 / k[ALPHA]);
  for (gint c = 0; c < 3; c++)
    {
      const gfloat *from = lat_plane_row (model->table, c),
                   *to = lat_plane_row (model->table, 3 + c), scaled = gain * responses[c];

      responses[c] = lat_mix (
          to[0], to[1], lat_clamp ((scaled - from[0]) / lat_max (from[1] - from[0], 1e-9f), 0, 1));
    }
  lat_light_of_responses (k[LEVEL], responses, rgb);
}

static void
map_as_published (const LatModel *model, LatMapRows maps, LatSpan *span)
{
  const gfloat *k = model->constants, *weights = k + WEIGHTS;

  for (gint i = 0; i < span->count; i++)
    {
      gfloat rgb[] = { span->rgb[0][i], span->rgb[1][i], span->rgb[2][i] };
      const gfloat before = weights[0] * rgb[0] + weights[1] * rgb[1] + weights[2] * rgb[2];

      restore_rgb (model,
                   lat_max (maps[0][i] * lat_clamp (lat_log2 (before), k[FLOOR], LAT_WIDEST_STOPS)
                                + maps[1][i],
                            0),
                   rgb);

      const gfloat after
          = lat_max (weights[0] * rgb[0] + weights[1] * rgb[1] + weights[2] * rgb[2], LAT_TINY),
          display
          = lat_lookup (model->curve, LAT_CURVE_SIZE, lat_curve_position (lat_log2 (after)));
      for (gint c = 0; c < 3; c++)
        span->rgb[c][i] = before > 0 ? lat_max (rgb[c], 0) * display / after : 0;
    }
}

/* Puts the two ends of PLANE, after the cut, into that ROW of TABLE.  */
static void
find_ends (const LatScene *scene, const LatPlane *plane, gint row, LatPlane *table)
{
  for (gint end = 0; end < 2; end++)
    lat_plane_row (table, row)[end] = lat_exp2 (
        lat_meter_read_nth (scene->meter, "rank", row * PINS_A_ROW + end * (PINS_A_ROW - 1),
                            lat_log2 (lat_plane_percentile (
                                plane, scene->counted, end ? 100 - CUT_PERCENT : CUT_PERCENT))));
}

/* Sets up the paper's own finish.  On return, WANTED holds the stops of the resulting
 * luminance.  */
static void
finish_as_published (LatModel *model, const LatScene *scene, const LatPlane *brightness,
                     LatPlane *const responses[3], LatPlane *wanted)
{
  gfloat *k = model->constants;

  model->table = lat_plane_new (2, 6);
  for (gint c = 0; c < 3; c++)
    {
      find_ends (scene, responses[c], 3 + c, model->table);
      LAT_EACH (i, wanted)
        responses[c]->data[i]
            *= lat_pow (wanted->data[i] / lat_max (brightness->data[i], 1e-9f), 1 / k[ALPHA]);
      find_ends (scene, responses[c], c, model->table);
    }
  lat_model_set_solution (model, scene, wanted);
  lat_space_luminance (lat_srgb (), k + WEIGHTS);
  k[FLOOR] = scene->floor;
  LAT_EACH (i, wanted)
    {
      gfloat rgb[] = { scene->rgb[0]->data[i], scene->rgb[1]->data[i], scene->rgb[2]->data[i] };

      restore_rgb (model, wanted->data[i], rgb);
      wanted->data[i] = lat_max (
          lat_log2 (k[WEIGHTS] * rgb[0] + k[WEIGHTS + 1] * rgb[1] + k[WEIGHTS + 2] * rgb[2]),
          scene->floor);
    }
  lat_model_finish (model, scene, wanted, NAN);
  model->map_rgb = map_as_published;
  model->has_colour = TRUE;
}

/* Boosts the contrast at the PEAK scale.  Through the guidance alone, that setting would hardly
 * show.  */
static void
induce (LatPlane *target, const LatScene *scene, gdouble peak)
{
  const gdouble sigma = exp2 (peak - 2) * scene->zoom;
  g_autoptr (LatPlane) fine = lat_gaussian_blur (target, sigma / 2),
                       coarse = lat_gaussian_blur (target, sigma);

  LAT_EACH (i, target)
    {
      const gfloat band = fine->data[i] - coarse->data[i];

      target->data[i] += INDUCTION * band / (1 + 4 * fabsf (band));
    }
}

static void
analyse (gconstpointer data, const LatScene *scene, LatModel *model)
{
  const Settings *settings = data;
  const LatViewing viewing
      = lat_viewing (settings->candelas, settings->background, settings->surround);
  g_autoptr (LatPlane) red = lat_plane_new_like (scene->stops), green = lat_plane_new_like (red),
                       blue = lat_plane_new_like (red);
  LatPlane *const responses[] = { red, green, blue };

  model->constants[LEVEL] = viewing.level;
  model->constants[ALPHA] = viewing.alpha;

  g_autoptr (LatPlane) brightness
      = brightness_of (scene, model->constants, responses),
      guidance = perceive (brightness, scene, (gfloat) settings->peak, (gfloat) settings->width);

  /* Brightness varies so little within a window that epsilon has no visible effect over the paper's
   * range.  So in the finished form, epsilon also scales the strength of the guidance.  */
  const gfloat strength
      = settings->form == PAPER ? 1 : (gfloat) pow (settings->epsilon / USUAL_EPSILON, 0.25);
  LAT_EACH (i, guidance)
    guidance->data[i] = lat_pow (lat_max (guidance->data[i], 0.03f), -strength);

  g_autoptr (LatPlane) target
      = lat_solve_windows (brightness, guidance, (gfloat) settings->epsilon);
  lat_stretch_solution (target, scene);
  LAT_EACH (i, target)
    target->data[i] = 0.25f + 0.75f * lat_clamp (target->data[i], -0.1f, 1.1f);
  if (settings->form == PAPER)
    {
      finish_as_published (model, scene, brightness, responses, target);
      return;
    }
  LAT_EACH (i, target)
    target->data[i] = lat_log2 (target->data[i]) / (LAT_RESPONSE_POWER * viewing.alpha);
  induce (target, scene, settings->peak);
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
