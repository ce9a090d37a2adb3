/* Latitude's own operator.  A local Laplacian filter narrows the range of the lighting and leaves
 * texture alone; a film-like curve follows; and the scene's key decides how bright that comes
 * out, so that night stays night and snow stays white.  */
#include "tone/operator.h"

#include "image/blur.h"
#include "image/edge-aware.h"
#include "image/resize.h"
#include "tone/key.h"

/* How many stops of lighting, between the percentiles 1 and 99, a print shows naturally.  */
#define NATURAL_STOPS 5.0f
#define NATURAL_HEADROOM 3.0f /* and of those, above the median */
#define CONTRAST 1.25f
#define NIGHT_BRIGHTNESS 0.28f
#define MOST_HAZE 0.03f
#define BLEACHING_STOPS 1.5f

typedef struct
{
  gdouble compression, detail, brightness, shadows, highlights, night;
} Settings;

enum
{
  BLACK,
  WHITE,
  CLIPPED
};

static const LatParam params[]
    = { LAT_PARAM (DOUBLE, Settings, compression, "compression", LAT_RANGE (0, 1, 0.5),
                   .label = N_ ("Co_mpression"),
                   .tooltip = N_ ("How far the lighting is evened out")),
        LAT_PARAM (DOUBLE, Settings, detail, "detail", LAT_RANGE (0, 1, 0.5),
                   .label = N_ ("_Detail"), .tooltip = N_ ("How much texture is brought out")),
        LAT_PARAM (DOUBLE, Settings, brightness, "brightness", LAT_RANGE (-1, 1, 0),
                   .label = N_ ("_Brightness"),
                   .tooltip = N_ ("Moves the mid-tones, and keeps white where it is")),
        LAT_PARAM (DOUBLE, Settings, shadows, "shadows", LAT_RANGE (-1, 1, 0),
                   .label = N_ ("Shado_ws"), .tooltip = N_ ("Deepens or opens the shadows")),
        LAT_PARAM (DOUBLE, Settings, highlights, "highlights", LAT_RANGE (-1, 1, 0),
                   .label = N_ ("Hi_ghlights"),
                   .tooltip = N_ ("Holds the highlights back, or lets them shine")),
        LAT_PARAM (DOUBLE, Settings, night, "night", LAT_OR_AUTO (0, 1, 0.5), .flags = LAT_ADVANCED,
                   .label = N_ ("Night"), .tooltip = N_ ("How dark the scene should stay")),
        LAT_PARAM_END };

typedef struct
{
  gfloat lighting, texture; /* what large and small differences are multiplied by */
  gfloat median;
} Remap;

/* The curve's shoulder will flatten what is brightly lit, so the shadows there are kept deeper.  */
LAT_VECTORISED static void
remap (gconstpointer data, gfloat centre, gfloat *differences, gint count)
{
  const Remap slopes = *(const Remap *) data;
  const gfloat shoulder = lat_smoothstep (0.5f, 2, slopes.lighting * (centre - slopes.median));

  for (gint i = 0; i < count; i++)
    {
      const gfloat deeper = differences[i] > 0 ? shoulder : 0;

      differences[i] *= lat_mix (slopes.lighting, slopes.texture * (1 + 0.3f * deeper),
                                 lat_bell (differences[i] / (1 + 0.8f * deeper)));
    }
}

/* Texture finer than the working copy, down to a fixed share of the picture.  It is raised only
 * where it stands clear of the noise, and never across an edge.  */
static LatPlane *
fine_texture (const LatScene *scene, gfloat amount)
{
  g_autoptr (LatPlane) stops = lat_scene_finer_stops (scene, LAT_PROXY_SIDE);
  const gdouble sigma = MAX (stops->width, stops->height) / 400.0;
  LatPlane *texture = lat_gaussian_blur (stops, sigma);
  g_autoptr (LatPlane) energy = lat_plane_new_like (stops);

  LAT_EACH (i, stops)
    {
      texture->data[i] = stops->data[i] - texture->data[i];
      energy->data[i] = lat_square (texture->data[i]);
    }
  lat_plane_replace (&energy, lat_resize (energy, (stops->width + 3) / 4, (stops->height + 3) / 4));
  lat_plane_replace (&energy, lat_gaussian_blur (energy, sigma / 3));

  const gfloat noise = lat_exp2 (lat_meter_read (
      scene->meter, "noise", lat_log2 (lat_plane_percentile (energy, NULL, 5)), -10));
  LAT_EACH (i, energy)
    energy->data[i] = amount * lat_smoothstep (noise, 4 * noise + 1e-6f, energy->data[i])
                      / (1 + lat_square (energy->data[i] / 0.25f));
  lat_plane_replace (&energy, lat_resize (energy, stops->width, stops->height));
  LAT_EACH (i, stops)
    texture->data[i] *= energy->data[i];
  return texture;
}

LAT_VECTORISED static void
add_texture (const LatModel *model G_GNUC_UNUSED, LatMapRows maps, gfloat *restrict stops,
             gint count)
{
  for (gint i = 0; i < count; i++)
    stops[i] += maps[0][i];
}

static gfloat
sigmoid (gfloat stops)
{
  return 1 / (1 + lat_exp2 (-CONTRAST * stops));
}

/* Stretched so that the scene's lights reach white and its deepest shadows come near black, as a
 * sigmoid by itself would not.  */
static gfloat
film (const LatModel *model, gfloat stops, gfloat shift)
{
  const gfloat light
      = sigmoid (stops + shift) / sigmoid (lat_max (model->constants[WHITE] + shift, 2.5f));
  const gfloat haze = lat_min (sigmoid (model->constants[BLACK] + shift), MOST_HAZE);

  return light * light * (1 + haze) / (light + haze + LAT_TINY);
}

/* Light that clipped is white at any exposure: as a grey it would look dirty.  */
static gfloat
curve (const LatModel *model, gfloat stops, gfloat shift)
{
  const gfloat white = model->constants[WHITE], lacking = 1 - film (model, white, shift),
               nearness = lat_clamp (1 + (stops - white) / BLEACHING_STOPS, 0, 1);

  return film (model, stops, shift) + model->constants[CLIPPED] * lacking * lat_square (nearness);
}

/* The user's adjustments bend the curve's input, each over its own stretch of tones.  */
static void
adjust (LatModel *model, const Settings *settings)
{
  gfloat plain[LAT_CURVE_SIZE];

  memcpy (plain, model->curve, sizeof plain);
  for (gint i = 0; i < LAT_CURVE_SIZE; i++)
    {
      const gfloat code = lat_encode (plain[i]);
      const gdouble bend = settings->brightness * (1 - lat_smoothstep (0.45f, 1, code))
                           + 1.2 * settings->shadows * (1 - lat_smoothstep (0, 0.6f, code))
                           + 0.8 * settings->highlights * lat_smoothstep (0.4f, 1, code);

      model->curve[i]
          = lat_max (lat_lookup (plain, LAT_CURVE_SIZE,
                                 lat_curve_position (lat_curve_stops (i) + (gfloat) bend)),
                     i ? model->curve[i - 1] : 0);
    }
}

static void
analyse (gconstpointer data, const LatScene *scene, LatModel *model)
{
  const Settings *settings = data;
  const gfloat low = lat_scene_percentile (scene, scene->stops, 1, "low", -4),
               median = lat_scene_percentile (scene, scene->stops, 50, "median", 0);
  const gfloat high = lat_scene_percentile (scene, scene->stops, 99, "high", 4),
               peak = lat_scene_percentile (scene, scene->stops, 99.9, "peak", 5);
  const gfloat night
      = settings->night != LAT_AUTO
            ? (gfloat) settings->night
            : lat_clamp (lat_meter_read (scene->meter, "night",
                                         lat_judge_night (scene, low, median, peak), 0),
                         0, 1);
  const gfloat fitting = lat_min (NATURAL_STOPS / lat_max (high - low, LAT_FLAT),
                                  NATURAL_HEADROOM / lat_max (high - median, LAT_FLAT));
  const gfloat natural = lat_mix (lat_clamp (fitting, 0.35f, 1), 1, 0.2f * night);
  const Remap slopes = { powf (natural, 2 * (gfloat) settings->compression)
                             * (1 - 0.5f * lat_max ((gfloat) settings->compression - 0.5f, 0)),
                         1 + 0.6f * (gfloat) settings->detail, median };
  g_autoptr (LatPlane) target = lat_local_laplacian (
      scene->stops, remap, &slopes, 1, 7 + lat_scene_extra_levels (scene), slopes.lighting);

  g_autoptr (LatPlane) plateau = lat_plane_new_like (target);

  lat_model_aim (model, scene, target);
  model->constants[BLACK] = lat_scene_percentile (scene, target, 2, "black", -3);
  model->constants[CLIPPED] = lat_clamp (
      lat_meter_read (scene->meter, "clipped", lat_judge_clipping (scene, peak, plateau), 0), 0, 1);
  model->constants[WHITE] = lat_meter_read (
      scene->meter, "white",
      lat_mix (lat_plane_percentile (target, scene->counted, 99.95),
               lat_plane_percentile (target, plateau, 5), model->constants[CLIPPED]),
      5);
  model->saturation = 1;

  /* Where a large part of the picture is brightly lit, that part is the subject, and must not be
   * washed out for the sake of the shade.  */
  const gfloat sunlit
      = lat_smoothstep (1, 2,
                        lat_scene_percentile (scene, target, 85, "lit", 1)
                            - lat_scene_percentile (scene, target, 50, "middle", 0));
  const gfloat by_day
      = LAT_USUAL_BRIGHTNESS - 0.03f * sunlit + 0.25f * lat_judge_high_key (low, median, high);
  const gfloat brightness = lat_mix (by_day, NIGHT_BRIGHTNESS - 0.05f * sunlit, night);

  /* What clipped is white whatever the rest is, and so must not darken it.  */
  const gfloat white_share = model->constants[CLIPPED] * lat_plane_mean (plateau, scene->counted);
  lat_model_anchor_curve (model, scene, curve, lat_mix (brightness, 1, white_share), -1.7f);
  adjust (model, settings);
  if (settings->detail > 0)
    {
      model->maps[0] = fine_texture (scene, (gfloat) settings->detail);
      model->shade = add_texture;
    }
}

const LatOperator lat_operator_auto = {
  .table = { .name = "auto",
             .label = N_ ("Automatic"),
             .blurb = N_ ("A natural picture with nothing to set. Start here."),
             .params = params,
             .size = sizeof (Settings) },
  .analyse = analyse,
};
